package bind

// extern int from_go;
// static int get(void) { return from_go; }
import "C"
