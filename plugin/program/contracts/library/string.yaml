# string.h and strings.h. A fortified form that only adds parameters at the end is an alias.
version: 1
functions:
  memcpy:
    aliases: [memmove, __memcpy_chk, __memmove_chk]
    parameters: pointer dest, pointer src, unsigned n
    steps:
      - copies(dest, src, n)
      - returns(dest)
  mempcpy:
    aliases: [__mempcpy, __mempcpy_chk]
    parameters: pointer dest, pointer src, unsigned n
    steps:
      - copies(dest, src, n)
      - returns(dest + n)
  # It stops at the first match, so n may exceed the buffers.
  memccpy:
    parameters: pointer dest, pointer src, signed c, unsigned n
    steps:
      - k = between(min(n, 1), n)
      - copies(dest, src, k)
    outcomes:
      - [assumes(k == n), returns(null)]
      - [assumes(0 < k), returns(dest + k)]
  bcopy:
    parameters: pointer src, pointer dest, unsigned n
    steps:
      - copies(dest, src, n)
  memset:
    aliases: [__memset_chk]
    parameters: pointer s, signed c, unsigned n
    steps:
      - fills(s, c, n, 1)
      - returns(s)
  bzero:
    aliases: [explicit_bzero, __explicit_bzero_chk]
    parameters: pointer s, unsigned n
    steps:
      - fills(s, 0, n, 1)
  memcmp:
    aliases: [bcmp]
    parameters: pointer a, pointer b, unsigned n
    steps:
      - reads(a, n)
      - reads(b, n)
  # It stops at the first match, so n may exceed the buffer.
  memchr:
    parameters: pointer s, signed c, unsigned n
    steps:
      - k = between(min(n, 1), n)
      - reads(s, k)
    outcomes:
      - - returns(null)
      - [assumes(0 < k), returns(s + k - 1)]
  rawmemchr:
    parameters: pointer s
    steps:
      - k = between(0, SSIZE_MAX - 1)
      - reads(s, k + 1)
      - returns(s + k)
  memrchr:
    parameters: pointer s, signed c, unsigned n
    steps:
      - reads(s, n)
    outcomes:
      - - returns(null)
      - - assumes(0 < n)
        - returns(s + between(0, n - 1))
  memmem:
    parameters: pointer s, unsigned n, pointer part, unsigned m
    steps:
      - reads(s, n)
      - reads(part, m)
    outcomes:
      - - returns(null)
      - - assumes(m <= n)
        - returns(s + between(0, n - m))

  strlen:
    parameters: pointer s
    steps: [returns(length(s))]
  strnlen:
    parameters: pointer s, unsigned n
    steps:
      - returns(length(s, n))
  strcpy:
    aliases: [__strcpy_chk]
    parameters: pointer dest, pointer src
    steps:
      - n = length(src)
      - copies(dest, src, n + 1)
      - string(dest, n)
      - returns(dest)
  stpcpy:
    aliases: [__stpcpy, __stpcpy_chk]
    parameters: pointer dest, pointer src
    steps:
      - n = length(src)
      - copies(dest, src, n + 1)
      - string(dest, n)
      - returns(dest + n)
  strncpy:
    aliases: [__strncpy_chk]
    parameters: pointer dest, pointer src, unsigned n
    steps:
      - k = length(src, n)
      - room(dest, n)
      - copies(dest, src, k)
      - fills(dest + k, 0, n - k, 1)
      - returns(dest)
  stpncpy:
    aliases: [__stpncpy_chk]
    parameters: pointer dest, pointer src, unsigned n
    steps:
      - k = length(src, n)
      - room(dest, n)
      - copies(dest, src, k)
      - fills(dest + k, 0, n - k, 1)
      - returns(dest + k)
  strcat:
    aliases: [__strcat_chk]
    parameters: pointer dest, pointer src
    steps:
      - d = length(dest)
      - n = length(src)
      - copies(dest + d, src, n + 1)
      - string(dest, d + n)
      - returns(dest)
  strncat:
    aliases: [__strncat_chk]
    parameters: pointer dest, pointer src, unsigned n
    steps:
      - d = length(dest)
      - k = length(src, n)
      - room(dest + d, k + 1)
      - copies(dest + d, src, k)
      - string(dest, d + k)
      - returns(dest)
  strlcpy:
    aliases: [__strlcpy_chk]
    parameters: pointer dest, pointer src, unsigned size
    steps: [n = length(src)]
    outcomes:
      - [assumes(size == 0), returns(n)]
      - - assumes(size > 0)
        - room(dest, size)
        - k = min(n, size - 1)
        - copies(dest, src, k)
        - string(dest, k)
        - returns(n)
  strlcat:
    aliases: [__strlcat_chk]
    parameters: pointer dest, pointer src, unsigned size
    steps:
      - room(dest, size)
      - d = length(dest, size)
      - n = length(src)
    outcomes:
      - [assumes(size <= d), returns(d + n)]
      - - assumes(d < size)
        - k = min(n, size - d - 1)
        - copies(dest + d, src, k)
        - string(dest, d + k)
        - returns(d + n)
  strxfrm:
    parameters: pointer dest, pointer src, unsigned size
    steps: [length(src)]
    outcomes:
      - - assumes(size == 0)
      - - assumes(size > 0)
        - writes(dest, size)
  strdup:
    aliases: [__strdup]
    parameters: pointer s
    steps:
      - n = length(s)
      - p = allocate(n + 1)
      - copies(p, s, n + 1)
      - string(p, n)
      - returns(or_null(p))
  strndup:
    aliases: [__strndup]
    parameters: pointer s, unsigned most
    steps:
      - n = length(s, most)
      - p = allocate(n + 1)
      - copies(p, s, n)
      - string(p, n)
      - returns(or_null(p))

  strcmp:
    aliases: [strcoll, strcasecmp, strverscmp]
    parameters: pointer a, pointer b
    steps: [length(a), length(b)]
  strncmp:
    aliases: [strncasecmp]
    parameters: pointer a, pointer b, unsigned n
    steps:
      - compares(a, b, n)
  # The terminator is found only if c converts to the character 0.
  strchr:
    aliases: [strrchr, index, rindex]
    parameters: pointer s, unsigned c
    steps: [n = length(s)]
    outcomes:
      - [assumes(c != 0), returns(null)]
      - - assumes(0 < n)
        - returns(s + between(0, n - 1))
      - [assumes(c == 0), returns(s + n)]
      - [assumes(c > 255), returns(s + n)]
  strchrnul:
    parameters: pointer s, signed c
    steps:
      - returns(s + between(0, length(s)))
  strpbrk:
    parameters: pointer s, pointer set
    steps: [n = length(s), length(set)]
    outcomes:
      - - returns(null)
      - - assumes(0 < n)
        - returns(s + between(0, n - 1))
  strstr:
    aliases: [strcasestr]
    parameters: pointer s, pointer part
    steps: [n = length(s), m = length(part)]
    outcomes:
      - - returns(null)
      - - assumes(m <= n)
        - returns(s + between(0, n - m))
  strspn:
    aliases: [strcspn]
    parameters: pointer s, pointer set
    steps:
      - n = length(s)
      - length(set)
      - returns(between(0, n))
  # Later calls write to the string of the first, which has escaped.
  strtok:
    parameters: pointer s, pointer set
    steps: [length(set)]
    outcomes:
      - - assumes(s == null)
        - reads(unknown_pointer(), 1)
        - calls_back()
        - returns(or_null(unknown_pointer()))
      - - assumes(s != null)
        - n = length(s)
        - writes(s, n)
        - keeps(s)
        - returns(or_null(s + between(0, max(n - 1, 0))))
  strtok_r:
    aliases: [__strtok_r]
    parameters: pointer s, pointer set, pointer rest
    steps: [length(set)]
    outcomes:
      - - assumes(s == null)
        - room(rest, POINTER_SIZE)
        - reads(unknown_pointer(), 1)
        - keeps(rest)
        - calls_back()
        - returns(or_null(unknown_pointer()))
      - - assumes(s != null)
        - n = length(s)
        - writes(s, n)
        - keeps(s)
        - writes(rest, POINTER_SIZE)
        - returns(or_null(s + between(0, max(n - 1, 0))))
  strsep:
    parameters: pointer rest, pointer set
    steps:
      - length(set)
      - room(rest, POINTER_SIZE)
      - reads(unknown_pointer(), 1)
      - keeps(rest)
      - calls_back()
  strerror:
    aliases: [strsignal]
    steps: [returns(input_string())]
  __xpg_strerror_r:
    parameters: signed error, pointer s, unsigned size
    steps:
      - writes(s, size)
  # GNU's form may return the buffer.
  strerror_r:
    parameters: signed error, pointer s, unsigned size
    steps:
      - writes(s, size)
      - keeps(s)
  ffs:
    steps:
      - returns(between(0, 32))
  ffsl:
    aliases: [ffsll]
    steps:
      - returns(between(0, 64))
