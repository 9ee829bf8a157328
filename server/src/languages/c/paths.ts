export const isHeaderPath = (path: string): boolean => /\.h$/i.test(path);
