/** Of text that is not parsed, and that may use what C files define: other languages, templates and included fragments. */
export const FOREIGN_EXTENSIONS = `
  C H cc cp cpp cxx c++ hh hpp hxx h++ inl ipp tcc cu cuh ino m mm s S sx asm
  inc def tbl c.in h.in y yy l ll re rl ld lds xs i pyx pxd go rs zig swift f f90 py lua`
  .trim()
  .split(/\s+/);
