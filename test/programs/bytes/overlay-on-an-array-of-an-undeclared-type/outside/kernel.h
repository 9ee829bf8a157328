typedef unsigned char u8;
