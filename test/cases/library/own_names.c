// A function with a library function's name but another type is unknown code.
extern int level;
int listen(void);
void close(int);
int sleep(int, int *);
long long shutdown(int, int);

int no_parameters(void) {
    level = 1;
    listen();
    return 10 / level; // alarm: division-by-zero
}

int no_result(void) {
    level = 1;
    close(1);
    return 10 / level; // alarm: division-by-zero
}

int more_parameters(void) {
    int left = 1;
    sleep(1, &left);
    return 10 / left; // alarm: division-by-zero
}

int wider_result(void) {
    return 10 / (shutdown(1, 1) - 1); // alarm: division-by-zero
}
