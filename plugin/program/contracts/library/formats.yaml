# The printf and scanf families. An encoding error is rare, so its -1 is a `between`, which is no evidence.
version: 1
functions:
  printf:
    parameters: pointer format
    steps:
      - print(format)
      - stream(unknown_pointer())
      - returns(between(-1, INT_MAX))
  __printf_chk:
    parameters: signed flag, pointer format
    like: printf
  fprintf:
    parameters: pointer file, pointer format
    steps:
      - print(format)
      - stream(file)
      - returns(between(-1, INT_MAX))
  __fprintf_chk:
    parameters: pointer file, signed flag, pointer format
    like: fprintf
  wprintf:
    parameters: pointer format
    steps:
      - wide_print(format)
      - stream(unknown_pointer())
      - returns(between(-1, INT_MAX))
  __wprintf_chk:
    parameters: signed flag, pointer format
    like: wprintf
  fwprintf:
    parameters: pointer file, pointer format
    steps:
      - wide_print(format)
      - stream(file)
      - returns(between(-1, INT_MAX))
  __fwprintf_chk:
    parameters: pointer file, signed flag, pointer format
    like: fwprintf
  dprintf:
    parameters: signed fd, pointer format
    steps:
      - print(format)
      - returns(between(-1, INT_MAX))
  __dprintf_chk:
    parameters: signed fd, signed flag, pointer format
    like: dprintf
  sprintf:
    parameters: pointer s, pointer format
    steps:
      - n = print(format)
      - writes(s, n + 1)
    outcomes:
      - - ends(s, n)
        - returns(n)
      - - ends(s, between(0, n))
        - returns(between(-1, -1))
  __sprintf_chk:
    parameters: pointer s, signed flag, unsigned capacity, pointer format
    like: sprintf
  snprintf:
    parameters: pointer s, unsigned size, pointer format
    steps: [n = print(format)]
    outcomes:
      - [assumes(size == 0), returns(n)]
      - - assumes(size == 0)
        - returns(between(-1, -1))
      - - assumes(size > 0)
        - room(s, size)
        - k = min(n, size - 1)
        - writes(s, k)
        - ends(s, k)
        - returns(n)
      - - assumes(size > 0)
        - room(s, size)
        - k = between(0, min(n, size - 1))
        - writes(s, k)
        - ends(s, k)
        - returns(between(-1, -1))
  __snprintf_chk:
    parameters: pointer s, unsigned size, signed flag, unsigned capacity, pointer format
    like: snprintf
  # Some versions of glibc leave a text that does not fit without a terminator.
  swprintf:
    parameters: pointer s, unsigned size, pointer format
    steps:
      - n = wide_print(format)
      - room(s, size * WCHAR_SIZE)
    outcomes:
      - - assumes(n < size)
        - writes(s, n * WCHAR_SIZE)
        - wide_ends(s, n)
        - returns(n)
      - - assumes(size <= n)
        - writes(s, size * WCHAR_SIZE)
        - returns(-1)
      - - assumes(size > 0)
        - k = between(0, min(n, size - 1))
        - writes(s, k * WCHAR_SIZE)
        - wide_ends(s, k)
        - returns(between(-1, -1))
  __swprintf_chk:
    parameters: pointer s, unsigned size, signed flag, unsigned capacity, pointer format
    like: swprintf
  asprintf:
    parameters: pointer result, pointer format
    steps: [n = print(format)]
    outcomes:
      - - p = allocate(n + 1)
        - writes(p, n)
        - ends(p, n)
        - stores(result, p)
        - returns(n)
      - - writes(result, POINTER_SIZE)
        - returns(-1)
  __asprintf_chk:
    parameters: pointer result, signed flag, pointer format
    like: asprintf

  scanf:
    aliases: [__isoc99_scanf, __isoc23_scanf]
    parameters: pointer format
    steps: [stream(unknown_pointer()), returns(scan(format))]
  fscanf:
    aliases: [__isoc99_fscanf, __isoc23_fscanf]
    parameters: pointer file, pointer format
    steps: [stream(file), returns(scan(format))]
  sscanf:
    aliases: [__isoc99_sscanf, __isoc23_sscanf]
    parameters: pointer s, pointer format
    steps: [length(s), returns(scan(format))]
  wscanf:
    aliases: [__isoc99_wscanf, __isoc23_wscanf]
    parameters: pointer format
    steps: [stream(unknown_pointer()), returns(wide_scan(format))]
  fwscanf:
    aliases: [__isoc99_fwscanf, __isoc23_fwscanf]
    parameters: pointer file, pointer format
    steps: [stream(file), returns(wide_scan(format))]
  swscanf:
    aliases: [__isoc99_swscanf, __isoc23_swscanf]
    parameters: pointer s, pointer format
    steps: [wide_length(s), returns(wide_scan(format))]

  vprintf:
    parameters: pointer format
    steps:
      - print_list(format)
      - stream(unknown_pointer())
      - returns(between(-1, INT_MAX))
  __vprintf_chk:
    parameters: signed flag, pointer format
    like: vprintf
  vfprintf:
    parameters: pointer file, pointer format
    steps:
      - print_list(format)
      - stream(file)
      - returns(between(-1, INT_MAX))
  __vfprintf_chk:
    parameters: pointer file, signed flag, pointer format
    like: vfprintf
  vwprintf:
    parameters: pointer format
    steps:
      - wide_print_list(format)
      - stream(unknown_pointer())
      - returns(between(-1, INT_MAX))
  __vwprintf_chk:
    parameters: signed flag, pointer format
    like: vwprintf
  vfwprintf:
    parameters: pointer file, pointer format
    steps:
      - wide_print_list(format)
      - stream(file)
      - returns(between(-1, INT_MAX))
  __vfwprintf_chk:
    parameters: pointer file, signed flag, pointer format
    like: vfwprintf
  vdprintf:
    parameters: signed fd, pointer format
    steps:
      - print_list(format)
      - returns(between(-1, INT_MAX))
  __vdprintf_chk:
    parameters: signed fd, signed flag, pointer format
    like: vdprintf
  vsprintf:
    parameters: pointer s, pointer format
    steps:
      - n = print_list(format)
      - writes(s, n + 1)
    outcomes:
      - - ends(s, n)
        - returns(n)
      - - ends(s, between(0, n))
        - returns(between(-1, -1))
  __vsprintf_chk:
    parameters: pointer s, signed flag, unsigned capacity, pointer format
    like: vsprintf
  vsnprintf:
    parameters: pointer s, unsigned size, pointer format
    steps: [n = print_list(format)]
    outcomes:
      - [assumes(size == 0), returns(n)]
      - - assumes(size == 0)
        - returns(between(-1, -1))
      - - assumes(size > 0)
        - room(s, size)
        - k = min(n, size - 1)
        - writes(s, k)
        - ends(s, k)
        - returns(n)
      - - assumes(size > 0)
        - room(s, size)
        - k = between(0, min(n, size - 1))
        - writes(s, k)
        - ends(s, k)
        - returns(between(-1, -1))
  __vsnprintf_chk:
    parameters: pointer s, unsigned size, signed flag, unsigned capacity, pointer format
    like: vsnprintf
  # Some versions of glibc leave a text that does not fit without a terminator.
  vswprintf:
    parameters: pointer s, unsigned size, pointer format
    steps:
      - n = wide_print_list(format)
      - room(s, size * WCHAR_SIZE)
    outcomes:
      - - assumes(n < size)
        - writes(s, n * WCHAR_SIZE)
        - wide_ends(s, n)
        - returns(n)
      - - assumes(size <= n)
        - writes(s, size * WCHAR_SIZE)
        - returns(-1)
      - - assumes(size > 0)
        - k = between(0, min(n, size - 1))
        - writes(s, k * WCHAR_SIZE)
        - wide_ends(s, k)
        - returns(between(-1, -1))
  __vswprintf_chk:
    parameters: pointer s, unsigned size, signed flag, unsigned capacity, pointer format
    like: vswprintf
  vasprintf:
    parameters: pointer result, pointer format
    steps: [n = print_list(format)]
    outcomes:
      - - p = allocate(n + 1)
        - writes(p, n)
        - ends(p, n)
        - stores(result, p)
        - returns(n)
      - - writes(result, POINTER_SIZE)
        - returns(-1)
  __vasprintf_chk:
    parameters: pointer result, signed flag, pointer format
    like: vasprintf

  vscanf:
    aliases: [__isoc99_vscanf, __isoc23_vscanf]
    parameters: pointer format
    steps: [stream(unknown_pointer()), returns(scan_list(format))]
  vfscanf:
    aliases: [__isoc99_vfscanf, __isoc23_vfscanf]
    parameters: pointer file, pointer format
    steps: [stream(file), returns(scan_list(format))]
  vsscanf:
    aliases: [__isoc99_vsscanf, __isoc23_vsscanf]
    parameters: pointer s, pointer format
    steps: [length(s), returns(scan_list(format))]
  vwscanf:
    aliases: [__isoc99_vwscanf, __isoc23_vwscanf]
    parameters: pointer format
    steps: [stream(unknown_pointer()), returns(wide_scan_list(format))]
  vfwscanf:
    aliases: [__isoc99_vfwscanf, __isoc23_vfwscanf]
    parameters: pointer file, pointer format
    steps: [stream(file), returns(wide_scan_list(format))]
  vswscanf:
    aliases: [__isoc99_vswscanf, __isoc23_vswscanf]
    parameters: pointer s, pointer format
    steps: [wide_length(s), returns(wide_scan_list(format))]
