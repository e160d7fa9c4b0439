// Descriptors, streams and mappings pass data between threads and processes.
#include <pthread.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

static int divisor = 1;

static void *clears(void *argument) {
    divisor = 0;
    return argument;
}

void starts(pthread_t *thread) {
    pthread_create(thread, NULL, clears, NULL);
}

int through_a_pipe(int fd) {
    char byte;
    divisor = 1;
    read(fd, &byte, 1);
    return 10 / divisor; // alarm: division-by-zero
}

int through_a_socket(int fd) {
    char byte;
    divisor = 1;
    recv(fd, &byte, 1, 0);
    return 10 / divisor; // alarm: division-by-zero
}

int through_a_stream(FILE *file) {
    divisor = 1;
    fgetc(file);
    return 10 / divisor; // alarm: division-by-zero
}

int through_a_lock(void) {
    divisor = 1;
    flockfile(stdout);
    return 10 / divisor; // alarm: division-by-zero
}

int through_a_mapping(int fd) {
    char *shared = mmap(NULL, 1, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    *shared = 1;
    pwrite(fd, "", 1, 0);
    return 10 / *shared; // alarm: division-by-zero
}

int locals_stay(int fd) {
    int own[1] = {1};
    write(fd, own, sizeof own);
    return 10 / own[0]; // proved: division-by-zero
}
