#include "plugin/program/contracts/traits.h"

#include "domains/support/arena.h"

#include <string.h>

// ISO C lets any other function set errno, even if it succeeds.
static const char KEEP_ERRNO[] =
    "__ai_assume __ai_buffer __ai_input __errno_location __errno __error _errno __ctype_b_loc "
    "__ctype_tolower_loc __ctype_toupper_loc __ctype_get_mb_cur_max memcpy memmove mempcpy memccpy memset "
    "memcmp memchr memrchr memmem bcopy bzero bcmp strlen strnlen strcpy stpcpy strncpy stpncpy strcat "
    "strncat strlcpy strlcat strcmp strncmp strcasecmp strncasecmp strchr strrchr strchrnul strpbrk strstr "
    "strspn strcspn wmemcpy wmemmove wmemset wmemcmp wmemchr wcslen wcsnlen wcscpy wcsncpy wcscat wcsncat "
    "wcscmp wcsncmp wcschr wcsrchr abs labs llabs imaxabs div ldiv lldiv imaxdiv isalnum isalpha isblank "
    "iscntrl isdigit isgraph islower isprint ispunct isspace isupper isxdigit isascii toascii tolower "
    "toupper htons htonl ntohs ntohl ffs ffsl ffsll fabs fabsf fabsl floor floorf floorl ceil ceilf ceill "
    "trunc truncf truncl fmin fminf fminl fmax fmaxf fmaxl rand";

typedef struct {
    Hidden part;
    const char *functions, *variables;
} HiddenPart;

static const HiddenPart PARTS[] = {
    {HIDDEN_ERRNO, "", "errno h_errno _impure_data"},
    {HIDDEN_BUFFERS,
     "gmtime localtime asctime ctime __gmtime64 __localtime64 __ctime64 tmpnam strerror strsignal setlocale "
     "localeconv setenv unsetenv putenv clearenv readdir readdir64 closedir rewinddir gai_strerror "
     "inet_ntoa __xpg_basename dirname",
     ""},
    {HIDDEN_ZONE,
     "tzset gmtime gmtime_r localtime localtime_r ctime ctime_r mktime timegm strftime wcsftime strptime "
     "__gmtime64 __gmtime64_r __localtime64 __localtime64_r __ctime64 __ctime64_r __mktime64 __timegm64 "
     "syslog vsyslog __syslog_chk __vsyslog_chk setenv unsetenv putenv",
     "timezone daylight tzname altzone __timezone __daylight __tzname _timezone _daylight _tzname"},
    {HIDDEN_ENVIRONMENT, "setenv unsetenv putenv clearenv", "environ _environ __environ"},
    {HIDDEN_OPTIONS, "getopt __posix_getopt getopt_long getopt_long_only",
     "optind optarg optopt opterr optreset"},
    {HIDDEN_SIGN, "lgamma lgammaf lgammal gamma gammaf gammal tgamma tgammaf tgammal", "signgam __signgam"},
};

static const char REPORT_FAILURE[] =
    "fopen fopen64 fdopen freopen freopen64 tmpfile tmpfile64 opendir fdopendir realpath getcwd mkdtemp "
    "mkstemp mkstemp64 open open64 openat openat64 creat creat64 socket dup dup2 accept accept4 pipe pipe2 "
    "socketpair bind connect listen stat stat64 lstat lstat64 fstat fstat64 read pread pread64 write pwrite "
    "pwrite64 recv send readlink epoll_create epoll_create1 epoll_wait poll select waitpid";

// So does every use of a stream.
static const char HAND_OVER[] =
    "read pread pread64 __read_chk __pread_chk __pread64_chk readv preadv preadv64 write pwrite pwrite64 "
    "writev pwritev pwritev64 recv __recv_chk recvfrom __recvfrom_chk recvmsg send sendto sendmsg dprintf "
    "vdprintf __dprintf_chk __vdprintf_chk accept accept4 connect shutdown close dup2 open open64 openat "
    "openat64 creat creat64 __open_2 __open64_2 __openat_2 __openat64_2 fopen fopen64 popen ftruncate "
    "ftruncate64 fsync fdatasync poll __poll_chk select pselect __select64 __pselect64 epoll_wait "
    "epoll_pwait epoll_ctl wait waitpid system sleep usleep nanosleep __nanosleep64 msync access stat stat64 "
    "lstat lstat64 fstat fstat64 __stat64_time64 __lstat64_time64 __fstat64_time64 mkdir rmdir remove unlink "
    "rename link symlink";

static const char RUN_UNKNOWN[] =
    "flockfile ftrylockfile funlockfile warn warnx vwarn vwarnx err errx verr verrx";

static const char FORBID_NULL[] =
    "memcpy memmove mempcpy memccpy memset memcmp memchr memrchr memmem bcopy bzero bcmp explicit_bzero "
    "strnlen strncpy stpncpy strncat strndup strncmp strncasecmp wmemcpy wmemmove wmempcpy wmemset wmemcmp "
    "wmemchr wcsnlen wcsncpy wcpncpy wcsncat wcsncmp wcsncasecmp qsort qsort_r bsearch fread fwrite";

static const char STOP_EARLY[] = "mblen mbtowc mbrlen mbrtowc mbrtoc16 mbrtoc32 mbstowcs wcstombs";

bool is_among(const char *name, const char *names) {
    size_t length = strlen(name);
    for (const char *found = names; length && (found = strstr(found, name)); found++)
        if ((found == names || found[-1] == ' ') && (found[length] == ' ' || !found[length]))
            return true;
    return false;
}

Traits traits_of(const char *function) {
    Traits traits = {.changes = is_among(function, KEEP_ERRNO) ? 0 : HIDDEN_ERRNO,
                     .reports_failure = is_among(function, REPORT_FAILURE),
                     .hands_over = is_among(function, HAND_OVER),
                     .runs_unknown = is_among(function, RUN_UNKNOWN),
                     .forbids_null = is_among(function, FORBID_NULL),
                     .shares_buffer = is_among(function, "asctime ctime tmpnam"),
                     .stops_early = is_among(function, STOP_EARLY)};
    for (size_t i = 0; i < COUNT_OF(PARTS); i++)
        if (is_among(function, PARTS[i].functions))
            traits.changes |= PARTS[i].part;
    return traits;
}

unsigned hidden_part_of(const char *variable) {
    for (size_t i = 0; i < COUNT_OF(PARTS); i++)
        if (is_among(variable, PARTS[i].variables))
            return PARTS[i].part;
    return 0;
}
