// A bundle of its own, since its tables are large and few projects need them.

export { decode, encode, encodingExists } from 'iconv-lite';
