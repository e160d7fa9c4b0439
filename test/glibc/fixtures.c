#include "fixtures.h"

#include <dirent.h>
#include <fcntl.h>
#include <iconv.h>
#include <locale.h>
#include <pty.h>
#include <regex.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <syslog.h>
#include <unistd.h>
#include <wctype.h>

static const char VALID_TEXT[] = "12 ab\n\xc3\xa9";

const Callbacks no_callbacks;

static int opened(int fd) {
    if (fd < 0)
        abort();
    return fd;
}

static int file_holding(const char *name, const char *text) {
    int fd = opened(open(name, O_RDWR | O_CREAT, 0600));
    if (pwrite(fd, text, strlen(text), 0) < 0 || ftruncate(fd, (off_t)strlen(text)) != 0)
        abort();
    return fd;
}

bool prepare_fixtures(void) {
    return setlocale(LC_ALL, "C.UTF-8") && close(file_holding("text", VALID_TEXT)) == 0 &&
           symlink("text", "link") == 0;
}

void redirect_standard_streams(void) {
    int sink = opened(open("/dev/null", O_WRONLY));
    dup2(opened(open("text", O_RDONLY)), STDIN_FILENO);
    dup2(sink, STDOUT_FILENO);
    dup2(sink, STDERR_FILENO);
}

int text_fd(void) {
    return file_holding("scratch", "\377 12\nab\n");
}

void *text_file(void) {
    return fdopen(text_fd(), "r+");
}

void *empty_file(void) {
    return fopen("/dev/null", "r");
}

void *wide_file(void) {
    return fdopen(file_holding("scratch", VALID_TEXT), "r+");
}

void *process_file(void) {
    return popen("exit 3", "r");
}

int terminal(void) {
    int controller = -1, device = -1;
    openpty(&controller, &device, NULL, NULL, NULL);
    return device;
}

int paired_socket(void) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_DGRAM, 0, ends) != 0)
        abort();
    // A name, so that there is a sender's address to receive.
    struct sockaddr_un address = {AF_UNIX, "sender"};
    unlink(address.sun_path);
    if (bind(ends[1], (struct sockaddr *)&address, sizeof address) != 0 ||
        write(ends[1], "1234\0abc", 8) != 8)
        abort();
    return ends[0];
}

int fresh_socket(void) {
    return opened(socket(AF_UNIX, SOCK_STREAM, 0));
}

int listening_socket(void) {
    struct sockaddr_un address = {AF_UNIX, "listener"};
    int listener = fresh_socket();
    unlink(address.sun_path);
    if (bind(listener, (struct sockaddr *)&address, sizeof address) != 0 || listen(listener, 2) != 0 ||
        connect(fresh_socket(), (struct sockaddr *)&address, sizeof address) != 0)
        abort();
    return listener;
}

int ready_set(void) {
    int set = opened(epoll_create1(0));
    opened(epoll_ctl(set, EPOLL_CTL_ADD, paired_socket(), &(struct epoll_event){.events = EPOLLIN}));
    return set;
}

int ending_child(void) {
    int child = opened(fork());
    if (child == 0)
        _exit(3);
    return child;
}

void *directory(void) {
    return opendir(".");
}

void *pattern(void) {
    static regex_t compiled;
    return regcomp(&compiled, "a", 0) == 0 ? &compiled : NULL;
}

void *converter(void) {
    return iconv_open("UTF-8", "ASCII");
}

int masked_priority(void) {
    setlogmask(LOG_MASK(LOG_EMERG));
    return LOG_DEBUG;
}

void *heap_block(void) {
    return strdup("abc");
}

unsigned long alpha_class(void) {
    return wctype("alpha");
}

const void *upper_mapping(void) {
    return wctrans("toupper");
}

int compare_bytes(const void *a, const void *b) {
    return *(const char *)a - *(const char *)b;
}

void do_nothing(void) {}
