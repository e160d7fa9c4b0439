# The strings and conversions of wchar.h, and wctype.h.
version: 1
functions:
  wmemcpy:
    aliases: [wmemmove, __wmemcpy_chk, __wmemmove_chk]
    parameters: pointer dest, pointer src, unsigned n
    steps:
      - copies(dest, src, n * WCHAR_SIZE)
      - returns(dest)
  wmempcpy:
    aliases: [__wmempcpy_chk]
    parameters: pointer dest, pointer src, unsigned n
    steps:
      - copies(dest, src, n * WCHAR_SIZE)
      - returns(dest + n * WCHAR_SIZE)
  wmemset:
    aliases: [__wmemset_chk]
    parameters: pointer s, signed c, unsigned n
    steps:
      - fills(s, c, n, WCHAR_SIZE)
      - returns(s)
  wmemcmp:
    parameters: pointer a, pointer b, unsigned n
    steps:
      - reads(a, n * WCHAR_SIZE)
      - reads(b, n * WCHAR_SIZE)
  wmemchr:
    parameters: pointer s, signed c, unsigned n
    steps:
      - k = between(min(n, 1), n)
      - reads(s, k * WCHAR_SIZE)
    outcomes:
      - - returns(null)
      - [assumes(0 < k), returns(s + (k - 1) * WCHAR_SIZE)]

  wcslen:
    parameters: pointer s
    steps: [returns(wide_length(s))]
  wcsnlen:
    parameters: pointer s, unsigned n
    steps:
      - returns(wide_length(s, n))
  wcscpy:
    aliases: [__wcscpy_chk]
    parameters: pointer dest, pointer src
    steps:
      - n = wide_length(src)
      - copies(dest, src, (n + 1) * WCHAR_SIZE)
      - wide_string(dest, n)
      - returns(dest)
  wcsncpy:
    aliases: [__wcsncpy_chk]
    parameters: pointer dest, pointer src, unsigned n
    steps:
      - k = wide_length(src, n)
      - room(dest, n * WCHAR_SIZE)
      - copies(dest, src, k * WCHAR_SIZE)
      - fills(dest + k * WCHAR_SIZE, 0, n - k, WCHAR_SIZE)
      - returns(dest)
  wcpcpy:
    aliases: [__wcpcpy_chk]
    parameters: pointer dest, pointer src
    steps:
      - n = wide_length(src)
      - copies(dest, src, (n + 1) * WCHAR_SIZE)
      - wide_string(dest, n)
      - returns(dest + n * WCHAR_SIZE)
  wcpncpy:
    aliases: [__wcpncpy_chk]
    parameters: pointer dest, pointer src, unsigned n
    steps:
      - k = wide_length(src, n)
      - room(dest, n * WCHAR_SIZE)
      - copies(dest, src, k * WCHAR_SIZE)
      - fills(dest + k * WCHAR_SIZE, 0, n - k, WCHAR_SIZE)
      - returns(dest + k * WCHAR_SIZE)
  wcscat:
    aliases: [__wcscat_chk]
    parameters: pointer dest, pointer src
    steps:
      - d = wide_length(dest)
      - n = wide_length(src)
      - copies(dest + d * WCHAR_SIZE, src, (n + 1) * WCHAR_SIZE)
      - wide_string(dest, d + n)
      - returns(dest)
  wcsncat:
    aliases: [__wcsncat_chk]
    parameters: pointer dest, pointer src, unsigned n
    steps:
      - d = wide_length(dest)
      - k = wide_length(src, n)
      - room(dest + d * WCHAR_SIZE, (k + 1) * WCHAR_SIZE)
      - copies(dest + d * WCHAR_SIZE, src, k * WCHAR_SIZE)
      - wide_string(dest, d + k)
      - returns(dest)
  wcsxfrm:
    parameters: pointer dest, pointer src, unsigned size
    steps: [wide_length(src)]
    outcomes:
      - - assumes(size == 0)
      - - assumes(size > 0)
        - writes(dest, size * WCHAR_SIZE)
  wcsdup:
    parameters: pointer s
    steps:
      - n = wide_length(s)
      - p = allocate((n + 1) * WCHAR_SIZE)
      - copies(p, s, (n + 1) * WCHAR_SIZE)
      - wide_string(p, n)
      - returns(or_null(p))
  wcscmp:
    aliases: [wcscoll, wcscasecmp]
    parameters: pointer a, pointer b
    steps: [wide_length(a), wide_length(b)]
  wcsncmp:
    aliases: [wcsncasecmp]
    parameters: pointer a, pointer b, unsigned n
    steps:
      - wide_compares(a, b, n)
  wcschr:
    aliases: [wcsrchr]
    parameters: pointer s, signed c
    steps: [n = wide_length(s)]
    outcomes:
      - [assumes(c != 0), returns(null)]
      - - assumes(0 < n)
        - returns(s + between(0, n - 1) * WCHAR_SIZE)
      - [assumes(c == 0), returns(s + n * WCHAR_SIZE)]
  wcspbrk:
    parameters: pointer s, pointer set
    steps: [n = wide_length(s), wide_length(set)]
    outcomes:
      - - returns(null)
      - - assumes(0 < n)
        - returns(s + between(0, n - 1) * WCHAR_SIZE)
  wcsstr:
    parameters: pointer s, pointer part
    steps: [n = wide_length(s), m = wide_length(part)]
    outcomes:
      - - returns(null)
      - - assumes(m <= n)
        - returns(s + between(0, n - m) * WCHAR_SIZE)
  wcsspn:
    aliases: [wcscspn]
    parameters: pointer s, pointer set
    steps:
      - n = wide_length(s)
      - wide_length(set)
      - returns(between(0, n))
  wcstok:
    parameters: pointer s, pointer set, pointer rest
    steps:
      - wide_length(set)
      - room(rest, POINTER_SIZE)
    outcomes:
      - - assumes(s == null)
        - reads(unknown_pointer(), 1)
        - keeps(rest)
        - calls_back()
      - [assumes(s != null), wide_length(s), keeps(s), keeps(rest), calls_back()]
  # With an invalid base, glibc leaves *end as it was.
  wcstol:
    aliases: [wcstoll, wcstoul, wcstoull, wcstoimax, wcstoumax, __isoc23_wcstol, __isoc23_wcstoll,
              __isoc23_wcstoul, __isoc23_wcstoull, __isoc23_wcstoimax, __isoc23_wcstoumax]
    parameters: pointer s, pointer end, signed base
    steps: [n = wide_length(s)]
    outcomes:
      - [assumes(end == null), returns(input())]
      - - assumes(end != null)
        - stores(end, s + between(0, n) * WCHAR_SIZE)
        - returns(input())
      - [assumes(base < 0), returns(0)]
      - [assumes(base == 1), returns(0)]
      - [assumes(base > 36), returns(0)]
  wcstod:
    aliases: [wcstof, wcstold]
    parameters: pointer s, pointer end
    steps: [n = wide_length(s)]
    outcomes:
      - [assumes(end == null), returns(input())]
      - - assumes(end != null)
        - stores(end, s + between(0, n) * WCHAR_SIZE)
        - returns(input())

  # A multibyte character has at most 16 bytes.
  # glibc reads the first byte for mblen and mbtowc even if n is 0.
  mblen:
    parameters: pointer s, unsigned n
    outcomes:
      - - assumes(s == null)
      - - assumes(s != null)
        - length(s, max(1, min(n, 16)))
        - returns(between(-1, min(n, 16)))
  mbtowc:
    parameters: pointer wide, pointer s, unsigned n
    outcomes:
      - - assumes(s == null)
      - - assumes(s != null)
        - assumes(wide == null)
        - length(s, max(1, min(n, 16)))
        - returns(between(-1, min(n, 16)))
      - - assumes(s != null)
        - assumes(wide != null)
        - length(s, max(1, min(n, 16)))
        - writes(wide, WCHAR_SIZE)
        - returns(between(-1, min(n, 16)))
  wctomb:
    aliases: [__wctomb_chk]
    parameters: pointer s
    outcomes:
      - - assumes(s == null)
      - - assumes(s != null)
        - writes(s, between(1, 16))
        - returns(between(-1, 16))
  mbstowcs:
    aliases: [__mbstowcs_chk]
    parameters: pointer dest, pointer src, unsigned size
    outcomes:
      - - assumes(dest == null)
        - returns(between(-1, length(src)))
      - - assumes(dest != null)
        - n = length(src, size * 16)
        - writes(dest, size * WCHAR_SIZE)
        - returns(between(-1, min(n, size)))
  wcstombs:
    aliases: [__wcstombs_chk]
    parameters: pointer dest, pointer src, unsigned size
    outcomes:
      - - assumes(dest == null)
        - returns(between(-1, wide_length(src) * 16))
      - - assumes(dest != null)
        - wide_length(src, size)
        - writes(dest, size)
        - returns(between(-1, size))
  mbrtowc:
    aliases: [mbrtoc32]
    parameters: pointer wide, pointer s, unsigned n, pointer state
    outcomes:
      - [assumes(s == null), assumes(state == null)]
      - - assumes(s == null)
        - assumes(state != null)
        - writes(state, MBSTATE_SIZE)
      - - assumes(s != null)
        - assumes(wide == null)
        - assumes(state == null)
        - length(s, min(n, 16))
        - returns(between(-3, n))
      - - assumes(s != null)
        - assumes(wide == null)
        - assumes(state != null)
        - length(s, min(n, 16))
        - writes(state, MBSTATE_SIZE)
        - returns(between(-3, n))
      - - assumes(s != null)
        - assumes(wide != null)
        - assumes(state == null)
        - length(s, min(n, 16))
        - writes(wide, WCHAR_SIZE)
        - returns(between(-3, n))
      - - assumes(s != null)
        - assumes(wide != null)
        - assumes(state != null)
        - length(s, min(n, 16))
        - writes(wide, WCHAR_SIZE)
        - writes(state, MBSTATE_SIZE)
        - returns(between(-3, n))
  mbrtoc16:
    parameters: pointer wide, pointer s, unsigned n, pointer state
    outcomes:
      - [assumes(s == null), assumes(state == null)]
      - - assumes(s == null)
        - assumes(state != null)
        - writes(state, MBSTATE_SIZE)
      - - assumes(s != null)
        - assumes(wide == null)
        - assumes(state == null)
        - length(s, min(n, 16))
        - returns(between(-3, n))
      - - assumes(s != null)
        - assumes(wide == null)
        - assumes(state != null)
        - length(s, min(n, 16))
        - writes(state, MBSTATE_SIZE)
        - returns(between(-3, n))
      - - assumes(s != null)
        - assumes(wide != null)
        - assumes(state == null)
        - length(s, min(n, 16))
        - writes(wide, 2)
        - returns(between(-3, n))
      - - assumes(s != null)
        - assumes(wide != null)
        - assumes(state != null)
        - length(s, min(n, 16))
        - writes(wide, 2)
        - writes(state, MBSTATE_SIZE)
        - returns(between(-3, n))
  mbrlen:
    aliases: [__mbrlen]
    parameters: pointer s, unsigned n, pointer state
    outcomes:
      - [assumes(s == null), assumes(state == null)]
      - - assumes(s == null)
        - assumes(state != null)
        - writes(state, MBSTATE_SIZE)
      - - assumes(s != null)
        - assumes(state == null)
        - length(s, min(n, 16))
        - returns(between(-2, n))
      - - assumes(s != null)
        - assumes(state != null)
        - length(s, min(n, 16))
        - writes(state, MBSTATE_SIZE)
        - returns(between(-2, n))
  wcrtomb:
    aliases: [c16rtomb, c32rtomb, __wcrtomb_chk]
    parameters: pointer s, signed c, pointer state
    outcomes:
      - [assumes(s == null), assumes(state == null)]
      - - assumes(s == null)
        - assumes(state != null)
        - writes(state, MBSTATE_SIZE)
      - - assumes(s != null)
        - assumes(state == null)
        - writes(s, between(1, 16))
        - returns(between(-1, 16))
      - - assumes(s != null)
        - assumes(state != null)
        - writes(s, between(1, 16))
        - writes(state, MBSTATE_SIZE)
        - returns(between(-1, 16))
  # These move the pointer at `src` along a string that a contract cannot name.
  mbsrtowcs:
    aliases: [__mbsrtowcs_chk]
    parameters: pointer dest, pointer src, unsigned size, pointer state
    steps:
      - room(src, POINTER_SIZE)
      - reads(unknown_pointer(), 1)
      - keeps(src)
    outcomes:
      - - assumes(dest == null)
        - assumes(state == null)
      - - assumes(dest == null)
        - assumes(state != null)
        - writes(state, MBSTATE_SIZE)
      - - assumes(dest != null)
        - assumes(state == null)
        - writes(dest, size * WCHAR_SIZE)
        - writes(src, POINTER_SIZE)
        - returns(between(-1, size))
      - - assumes(dest != null)
        - assumes(state != null)
        - writes(dest, size * WCHAR_SIZE)
        - writes(src, POINTER_SIZE)
        - writes(state, MBSTATE_SIZE)
        - returns(between(-1, size))
  mbsnrtowcs:
    aliases: [__mbsnrtowcs_chk]
    parameters: pointer dest, pointer src, unsigned most, unsigned size, pointer state
    like: mbsrtowcs
  wcsrtombs:
    aliases: [__wcsrtombs_chk]
    parameters: pointer dest, pointer src, unsigned size, pointer state
    steps:
      - room(src, POINTER_SIZE)
      - reads(unknown_pointer(), 1)
      - keeps(src)
    outcomes:
      - - assumes(dest == null)
        - assumes(state == null)
      - - assumes(dest == null)
        - assumes(state != null)
        - writes(state, MBSTATE_SIZE)
      - - assumes(dest != null)
        - assumes(state == null)
        - writes(dest, size)
        - writes(src, POINTER_SIZE)
        - returns(between(-1, size))
      - - assumes(dest != null)
        - assumes(state != null)
        - writes(dest, size)
        - writes(src, POINTER_SIZE)
        - writes(state, MBSTATE_SIZE)
        - returns(between(-1, size))
  wcsnrtombs:
    aliases: [__wcsnrtombs_chk]
    parameters: pointer dest, pointer src, unsigned most, unsigned size, pointer state
    like: wcsrtombs
  mbsinit:
    parameters: pointer state
    outcomes:
      - - assumes(state == null)
      - - assumes(state != null)
        - reads(state, MBSTATE_SIZE)
  wctob:
    steps:
      - returns(between(-1, 255))

  iswalnum:
    aliases: [iswalpha, iswblank, iswcntrl, iswdigit, iswgraph, iswlower, iswprint, iswpunct, iswspace,
              iswupper, iswxdigit, iswctype, towlower, towupper, towctrans, btowc, wcwidth]
  wctype:
    aliases: [wctrans]
    parameters: pointer name
    steps: [length(name)]
