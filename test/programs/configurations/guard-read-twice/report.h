#ifndef REPORT_H
#define REPORT_H
#define REPORT() printf("%d %d\n", error, failures)
#endif
