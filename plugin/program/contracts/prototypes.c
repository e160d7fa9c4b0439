// The types of the functions that have a built-in contract, as RESULT(PARAMETERS):
//   v void   h short   i int, or 32 bits   l long, size_t or 64 bits   x a float   p a pointer
//   S a structure of two integers   ? any result   . any further arguments
#include "plugin/program/contracts/traits.h"

#include "domains/support/arena.h"

static const struct {
    const char *type, *names;
} PROTOTYPES[] = {
    {"?(ipl)", "strerror_r"},
    {"?(p)", "wctrans"},
    {"S(ii)", "div"},
    {"S(ll)", "imaxdiv ldiv lldiv"},
    {"h(h)", "htons ntohs"},
    {"i()", "clearenv getchar getchar_unlocked getpid getppid getwchar getwchar_unlocked rand"},
    {"i(i)", "abs btowc close dup epoll_create epoll_create1 fdatasync ffs fsync htonl isalnum isalpha "
             "isascii isatty isblank iscntrl isdigit isgraph islower isprint ispunct isspace isupper "
             "iswalnum iswalpha iswblank iswcntrl iswdigit iswgraph iswlower iswprint iswpunct "
             "iswspace iswupper iswxdigit isxdigit ntohl putchar putchar_unlocked putwchar "
             "putwchar_unlocked setlogmask sleep tcdrain toascii tolower toupper towlower towupper "
             "usleep wctob wcwidth"},
    {"i(ii)", "dup2 listen shutdown tcflush"},
    {"i(iii)", "socket"},
    {"i(iiip)", "epoll_ctl socketpair"},
    {"i(iiipi)", "setsockopt"},
    {"i(iiipp)", "getsockopt"},
    {"i(iip)", "tcsetattr"},
    {"i(iip.)", "__dprintf_chk __vdprintf_chk"},
    {"i(il)", "ftruncate ftruncate64 iswctype"},
    {"i(il.)", "ioctl"},
    {"i(ip)", "_IO_putc __clock_gettime64 __fstat64_time64 clock_gettime fputc fputc_unlocked fputwc "
              "fputwc_unlocked fstat fstat64 putc putc_unlocked putwc putwc_unlocked tcgetattr "
              "towctrans ungetc ungetwc"},
    {"i(ip.)", "__printf_chk __vprintf_chk __vwprintf_chk __wprintf_chk dprintf vdprintf"},
    {"i(ipi)", "__openat64_2 __openat_2 bind connect waitpid"},
    {"i(ipi.)", "openat openat64"},
    {"i(ipii)", "epoll_wait"},
    {"i(ipiip)", "epoll_pwait"},
    {"i(ipl)", "__xpg_strerror_r"},
    {"i(ipp)", "__posix_getopt accept getopt getpeername getsockname inet_pton sigaction"},
    {"i(ippi)", "__fstatat64_time64 accept4 fstatat fstatat64"},
    {"i(ipppp)", "__select64 getopt_long getopt_long_only select"},
    {"i(ippppp)", "__pselect64 pselect"},
    {"i(l)", "ffsl ffsll"},
    {"i(p)", "_IO_getc __uflow at_quick_exit atexit atoi chdir closedir dirfd fclose feof "
             "feof_unlocked ferror ferror_unlocked fflush fflush_unlocked fgetc fgetc_unlocked fgetwc "
             "fgetwc_unlocked fileno fileno_unlocked ftrylockfile getc getc_unlocked getwc "
             "getwc_unlocked iconv_close inet_addr mbsinit mkstemp mkstemp64 pclose pipe putenv puts "
             "rand_r remove rmdir sigemptyset sigfillset system unlink unsetenv wait"},
    {"i(p.)", "__isoc23_scanf __isoc23_vscanf __isoc23_vwscanf __isoc23_wscanf __isoc99_scanf "
              "__isoc99_vscanf __isoc99_vwscanf __isoc99_wscanf printf scanf vprintf vscanf vwprintf "
              "vwscanf wprintf wscanf"},
    {"i(pi)", "__open64_2 __open_2 __timespec_get64 access chmod creat creat64 fwide mkdir pipe2 "
              "sigaddset sigdelset sigismember timespec_get wctomb"},
    {"i(pi.)", "open open64"},
    {"i(pil)", "__wctomb_chk"},
    {"i(pilp.)", "__sprintf_chk __vsprintf_chk"},
    {"i(pip.)", "__asprintf_chk __fprintf_chk __fwprintf_chk __vasprintf_chk __vfprintf_chk "
                "__vfwprintf_chk"},
    {"i(pipipii)", "getnameinfo"},
    {"i(pl)", "getentropy gethostname mblen munmap"},
    {"i(pli)", "fseek fseeko fseeko64 msync poll"},
    {"i(plil)", "__poll_chk"},
    {"i(plilp.)", "__snprintf_chk __swprintf_chk __vsnprintf_chk __vswprintf_chk"},
    {"i(pll)", "__gethostname_chk posix_memalign"},
    {"i(plp.)", "snprintf swprintf vsnprintf vswprintf"},
    {"i(pp)", "__gettimeofday64 __lstat64_time64 __nanosleep64 __stat64_time64 fgetpos fgetpos64 fputs "
              "fputs_unlocked fputws fputws_unlocked fsetpos fsetpos64 gettimeofday inet_aton link "
              "lstat lstat64 nanosleep rename stat stat64 strcasecmp strcmp strcoll strverscmp symlink "
              "wcscasecmp wcscmp wcscoll"},
    {"i(pp.)", "__isoc23_fscanf __isoc23_fwscanf __isoc23_sscanf __isoc23_swscanf __isoc23_vfscanf "
               "__isoc23_vfwscanf __isoc23_vsscanf __isoc23_vswscanf __isoc99_fscanf __isoc99_fwscanf "
               "__isoc99_sscanf __isoc99_swscanf __isoc99_vfscanf __isoc99_vfwscanf __isoc99_vsscanf "
               "__isoc99_vswscanf asprintf fprintf fscanf fwprintf fwscanf sprintf sscanf swscanf "
               "vasprintf vfprintf vfscanf vfwprintf vfwscanf vsprintf vsscanf vswscanf"},
    {"i(ppi)", "regcomp setenv"},
    {"i(ppil)", "setvbuf"},
    {"i(ppl)", "bcmp mbtowc memcmp strncasecmp strncmp wcsncasecmp wcsncmp wmemcmp"},
    {"i(pplpi)", "regexec"},
    {"i(pppp)", "getaddrinfo"},
    {"i(x)", "__fpclassify __fpclassifyf __fpclassifyl __isinf __isinff __isinfl __isnan __isnanf "
             "__isnanl ilogb ilogbf ilogbl"},
    {"l()", "__ctype_get_mb_cur_max clock lrand48 random"},
    {"l(ili)", "lseek lseek64"},
    {"l(ipi)", "readv recvmsg sendmsg writev"},
    {"l(ipil)", "preadv preadv64 pwritev pwritev64"},
    {"l(ipl)", "read write"},
    {"l(ipli)", "recv send"},
    {"l(iplipi)", "sendto"},
    {"l(iplipp)", "recvfrom"},
    {"l(ipll)", "__read_chk pread pread64 pwrite pwrite64"},
    {"l(iplli)", "__recv_chk"},
    {"l(ipllipp)", "__recvfrom_chk"},
    {"l(iplll)", "__pread64_chk __pread_chk"},
    {"l(ippl)", "readlinkat regerror"},
    {"l(ippll)", "__readlinkat_chk"},
    {"l(l)", "imaxabs labs llabs"},
    {"l(p)", "__mktime64 __time64 __timegm64 atol atoll ftell ftello ftello64 mktime strlen time "
             "timegm wcslen wctype"},
    {"l(pip)", "c16rtomb c32rtomb wcrtomb"},
    {"l(pipl)", "__wcrtomb_chk"},
    {"l(pl)", "strnlen wcsnlen"},
    {"l(pli)", "getrandom"},
    {"l(plllp)", "__fread_chk __fread_unlocked_chk"},
    {"l(pllp)", "fread fread_unlocked fwrite fwrite_unlocked"},
    {"l(plp)", "__mbrlen mbrlen"},
    {"l(plpp)", "strftime wcsftime"},
    {"l(pp)", "strcspn strspn wcscspn wcsspn"},
    {"l(ppi)", "__isoc23_strtoimax __isoc23_strtol __isoc23_strtoll __isoc23_strtoul __isoc23_strtoull "
               "__isoc23_strtoumax __isoc23_wcstoimax __isoc23_wcstol __isoc23_wcstoll __isoc23_wcstoul "
               "__isoc23_wcstoull __isoc23_wcstoumax strtoimax strtol strtoll strtoul strtoull strtoumax "
               "wcstoimax wcstol wcstoll wcstoul wcstoull wcstoumax"},
    {"l(ppip)", "__getdelim getdelim"},
    {"l(ppl)", "mbstowcs readlink strlcat strlcpy strxfrm wcstombs wcsxfrm"},
    {"l(ppll)", "__mbstowcs_chk __readlink_chk __strlcat_chk __strlcpy_chk __wcstombs_chk"},
    {"l(ppllp)", "mbsnrtowcs wcsnrtombs"},
    {"l(ppllpl)", "__mbsnrtowcs_chk __wcsnrtombs_chk"},
    {"l(pplp)", "mbrtoc16 mbrtoc32 mbrtowc mbsrtowcs wcsrtombs"},
    {"l(pplpl)", "__mbsrtowcs_chk __wcsrtombs_chk"},
    {"l(ppp)", "getline"},
    {"l(ppppp)", "iconv"},
    {"l(x)", "llrint llrintf llrintl llround llroundf llroundl lrint lrintf lrintl lround lroundf "
             "lroundl"},
    {"p()", "__ctype_b_loc __ctype_tolower_loc __ctype_toupper_loc __errno __errno_location __error "
            "_errno localeconv tmpfile tmpfile64"},
    {"p(i)", "fdopendir gai_strerror inet_ntoa strerror strsignal"},
    {"p(ip)", "__sysv_signal fdopen setlocale signal"},
    {"p(ippi)", "inet_ntop"},
    {"p(l)", "malloc valloc"},
    {"p(ll)", "aligned_alloc calloc memalign"},
    {"p(p)", "__ctime64 __gmtime64 __localtime64 __strdup __xpg_basename asctime basename ctime "
             "dirname getenv gets gmtime localtime mkdtemp opendir readdir readdir64 secure_getenv "
             "strdup tmpnam wcsdup"},
    {"p(pi)", "index rawmemchr rindex strchr strchrnul strrchr wcschr wcsrchr"},
    {"p(pil)", "memchr memrchr memset wmemchr wmemset"},
    {"p(pill)", "__memset_chk __wmemset_chk"},
    {"p(pip)", "fgets fgets_unlocked fgetws fgetws_unlocked"},
    {"p(pl)", "__gets_chk __strndup getcwd realloc strndup"},
    {"p(pliiil)", "mmap mmap64"},
    {"p(plip)", "__fgets_chk __fgets_unlocked_chk __fgetws_chk __fgetws_unlocked_chk"},
    {"p(pll)", "__getcwd_chk reallocarray"},
    {"p(plp)", "fmemopen"},
    {"p(plpl)", "memmem"},
    {"p(pp)", "__ctime64_r __gmtime64_r __localtime64_r __stpcpy asctime_r ctime_r fdevopen fopen "
              "fopen64 gmtime_r iconv_open localtime_r open_memstream open_wmemstream popen realpath "
              "stpcpy strcasestr strcat strcpy strpbrk strsep strstr strtok wcpcpy wcscat wcscpy "
              "wcspbrk wcsstr"},
    {"p(pp.)", "fopencookie"},
    {"p(ppil)", "memccpy"},
    {"p(ppl)", "__mempcpy __realpath_chk __stpcpy_chk __strcat_chk __strcpy_chk __wcpcpy_chk "
               "__wcscat_chk __wcscpy_chk memcpy memmove mempcpy stpncpy strncat strncpy wcpncpy wcsncat "
               "wcsncpy wmemcpy wmemmove wmempcpy"},
    {"p(ppll)", "__memcpy_chk __memmove_chk __mempcpy_chk __stpncpy_chk __strncat_chk __strncpy_chk "
                "__wcpncpy_chk __wcsncat_chk __wcsncpy_chk __wmemcpy_chk __wmemmove_chk __wmempcpy_chk"},
    {"p(ppllp)", "bsearch"},
    {"p(ppp)", "__strtok_r freopen freopen64 strptime strtok_r wcstok"},
    {"p(ppppp)", "funopen"},
    {"v()", "__chk_fail __stack_chk_fail abort closelog tzset"},
    {"v(i)", "_Exit _exit exit quick_exit"},
    {"v(iip.)", "__syslog_chk __vsyslog_chk"},
    {"v(ip.)", "err errx syslog verr verrx vsyslog"},
    {"v(l)", "srand srand48 srandom"},
    {"v(p)", "clearerr clearerr_unlocked flockfile free freeaddrinfo funlockfile perror regfree rewind "
             "rewinddir setlinebuf"},
    {"v(p.)", "vwarn vwarnx warn warnx"},
    {"v(pii)", "openlog"},
    {"v(pl)", "bzero explicit_bzero"},
    {"v(pll)", "__explicit_bzero_chk"},
    {"v(pllp)", "qsort"},
    {"v(pllpp)", "qsort_r"},
    {"v(pp)", "setbuf"},
    {"v(ppl)", "bcopy setbuffer"},
    {"x()", "drand48"},
    {"x(ll)", "__difftime64 difftime"},
    {"x(p)", "atof nan nanf nanl"},
    {"x(pp)", "strtod strtof strtold wcstod wcstof wcstold"},
    {"x(x)", "acos acosf acosh acoshf acoshl acosl asin asinf asinh asinhf asinhl asinl atan atanf "
             "atanh atanhf atanhl atanl cbrt cbrtf cbrtl ceil ceilf ceill cos cosf cosh coshf coshl "
             "cosl erf erfc erfcf erfcl erff erfl exp exp2 exp2f exp2l expf expl expm1 expm1f expm1l "
             "fabs fabsf fabsl floor floorf floorl lgamma lgammaf lgammal log log10 log10f log10l "
             "log1p log1pf log1pl log2 log2f log2l logb logbf logbl logf logl nearbyint nearbyintf "
             "nearbyintl rint rintf rintl round roundf roundl sin sinf sinh sinhf sinhl sinl sqrt "
             "sqrtf sqrtl tan tanf tanh tanhf tanhl tanl tgamma tgammaf tgammal trunc truncf truncl"},
    {"x(xi)", "ldexp ldexpf ldexpl scalbn scalbnf scalbnl"},
    {"x(xl)", "scalbln scalblnf scalblnl"},
    {"x(xp)", "frexp frexpf frexpl modf modff modfl"},
    {"x(xx)", "atan2 atan2f atan2l copysign copysignf copysignl fdim fdimf fdiml fmax fmaxf fmaxl fmin "
              "fminf fminl fmod fmodf fmodl hypot hypotf hypotl nextafter nextafterf nextafterl "
              "nexttoward nexttowardf nexttowardl pow powf powl remainder remainderf remainderl"},
    {"x(xxp)", "remquo remquof remquol"},
    {"x(xxx)", "fma fmaf fmal"},
};

const char *prototype_of(const char *function) {
    for (size_t i = 0; i < COUNT_OF(PROTOTYPES); i++)
        if (is_among(function, PROTOTYPES[i].names))
            return PROTOTYPES[i].type;
    return NULL;
}
