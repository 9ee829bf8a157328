// A `sections` construct needs a statement.
// build: -fopenmp
int main(int argc, char **argv) {
    int spare;
    (void)argv;
#pragma omp parallel sections
    {
        spare = argc + 1; // expect: faint goes
    }
    return 0;
}
