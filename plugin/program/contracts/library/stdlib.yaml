# stdlib.h, inttypes.h, ctype.h, errno.h, locale.h and signal.h.
version: 1
functions:
  malloc:
    aliases: [valloc]
    parameters: unsigned n
    steps: [returns(or_null(allocate(n)))]
  calloc:
    parameters: unsigned count, unsigned size
    steps: [returns(or_null(allocate_zeroed(count * size)))]
  aligned_alloc:
    aliases: [memalign]
    parameters: unsigned alignment, unsigned n
    like: malloc
  posix_memalign:
    parameters: pointer result, unsigned alignment, unsigned n
    steps:
      - room(result, POINTER_SIZE)
    outcomes:
      - - stores(result, allocate(n))
        - returns(0)
      - - returns(between(1, INT_MAX))
  realloc:
    parameters: pointer p, unsigned n
    outcomes:
      - - returns(reallocate(p, n))
      - - returns(null)
      - [assumes(n == 0), frees(p), returns(null)]
  reallocarray:
    parameters: pointer p, unsigned count, unsigned size
    steps: [n = count * size]
    outcomes:
      - - returns(reallocate(p, n))
      - - returns(null)
      - [assumes(n == 0), frees(p), returns(null)]
  free:
    parameters: pointer p
    steps: [frees(p)]

  exit:
    aliases: [quick_exit]
    steps: [exits()]
  abort:
    aliases: [_Exit, _exit, __stack_chk_fail, __chk_fail]
    steps: [aborts()]
  atexit:
    aliases: [at_quick_exit]
    parameters: pointer handler
    steps: [nonnull(handler), keeps(handler), calls_back()]
  signal:
    aliases: [__sysv_signal]
    parameters: signed number, pointer handler
    steps: [keeps(handler), calls_back()]
  qsort:
    parameters: pointer base, unsigned count, unsigned size, pointer compare
    steps:
      - room(base, count * size)
      - nonnull(compare)
      - keeps(base)
      - keeps(compare)
      - calls_back()
  qsort_r:
    parameters: pointer base, unsigned count, unsigned size, pointer compare, pointer context
    steps:
      - room(base, count * size)
      - nonnull(compare)
      - keeps(base)
      - keeps(compare)
      - keeps(context)
      - calls_back()
  bsearch:
    parameters: pointer key, pointer base, unsigned count, unsigned size, pointer compare
    steps:
      - reads(base, count * size)
      - nonnull(compare)
      - keeps(key)
      - keeps(base)
      - keeps(compare)
      - calls_back()
    outcomes:
      - - returns(null)
      - - assumes(0 < count)
        - returns(base + between(0, count - 1) * size)

  atoi:
    aliases: [atol, atoll, atof]
    parameters: pointer s
    steps: [length(s), returns(input())]
  # With an invalid base, glibc leaves *end as it was.
  strtol:
    aliases: [strtoll, strtoul, strtoull, strtoimax, strtoumax, __isoc23_strtol, __isoc23_strtoll,
              __isoc23_strtoul, __isoc23_strtoull, __isoc23_strtoimax, __isoc23_strtoumax]
    parameters: pointer s, pointer end, signed base
    steps: [n = length(s)]
    outcomes:
      - [assumes(end == null), returns(input())]
      - - assumes(end != null)
        - stores(end, s + between(0, n))
        - returns(input())
      - [assumes(base < 0), returns(0)]
      - [assumes(base == 1), returns(0)]
      - [assumes(base > 36), returns(0)]
  strtod:
    aliases: [strtof, strtold]
    parameters: pointer s, pointer end
    steps: [n = length(s)]
    outcomes:
      - [assumes(end == null), returns(input())]
      - - assumes(end != null)
        - stores(end, s + between(0, n))
        - returns(input())
  abs:
    aliases: [labs, llabs, imaxabs]
    parameters: signed n
    steps: [returns(abs(n))]
  div:
    aliases: [ldiv, lldiv, imaxdiv]
    parameters: signed dividend, signed divisor
    steps:
      - divides(dividend, divisor)
  rand:
    steps:
      - returns(input(0, INT_MAX))
  random:
    aliases: [lrand48]
    steps:
      - returns(input(0, 2147483647))
  rand_r:
    parameters: pointer seed
    steps:
      - writes(seed, between(INT_SIZE, 4))
      - returns(input(0, INT_MAX))
  drand48:
    steps:
      - returns(real(0, 1))
  srand:
    aliases: [srandom, srand48]

  getenv:
    aliases: [secure_getenv]
    parameters: pointer name
    steps: [length(name), returns(or_null(environment_string()))]
  putenv:
    parameters: pointer entry
    steps: [length(entry), keeps(entry)]
  clearenv: {}
  system:
    parameters: pointer command
    outcomes:
      - [assumes(command == null)]
      - [assumes(command != null), length(command)]
  mkstemp:
    aliases: [mkstemp64]
    parameters: pointer pattern
    steps:
      - n = length(pattern)
      - writes(pattern, n)
      - string(pattern, n)
      - returns(either(-1, INT_MAX))
  mkdtemp:
    parameters: pointer pattern
    steps:
      - n = length(pattern)
      - writes(pattern, n)
      - string(pattern, n)
      - returns(or_null(pattern))
  realpath:
    aliases: [__realpath_chk]
    parameters: pointer path, pointer s
    steps:
      - length(path)
    outcomes:
      - - assumes(s == null)
        - n = input(1, SSIZE_MAX - 1)
        - p = allocate(n + 1)
        - receives(p, n)
        - string(p, n)
        - returns(or_null(p))
      - - assumes(s != null)
        - writes(s, PATH_MAX)
        - returns(null)
      - - assumes(s != null)
        - receives(s, PATH_MAX)
        - string(s, input(1, PATH_MAX - 1))
        - returns(s)
  setlocale:
    parameters: signed category, pointer name
    outcomes:
      - [assumes(name == null), returns(or_null(input_string()))]
      - [assumes(name != null), length(name), returns(or_null(input_string()))]
  localeconv:
    steps: [returns(library_object(LCONV_SIZE))]
  __errno_location:
    aliases: [__errno, __error, _errno]
    steps: [returns(errno_address())]

  # glibc's tables have entries from -128 to 255, and its macros index them. Other libraries start at EOF.
  isalnum:
    aliases: [isalpha, isblank, iscntrl, isdigit, isgraph, islower, isprint, ispunct, isspace, isupper,
              isxdigit]
    parameters: signed c
    steps: [requires(c >= CTYPE_MIN), requires(c <= 255)]
  tolower:
    aliases: [toupper]
    parameters: signed c
    steps:
      - requires(c >= CTYPE_MIN)
      - requires(c <= 255)
      - returns(between(-128, 255))
  isascii: {}
  toascii:
    steps:
      - returns(between(0, 127))
  __ctype_b_loc:
    steps: [returns(library_pointer(library_object(768) + 256))]
  __ctype_tolower_loc:
    aliases: [__ctype_toupper_loc]
    steps: [returns(library_pointer(library_object(1536) + 512))]
  __ctype_get_mb_cur_max:
    steps:
      - returns(between(1, 16))
