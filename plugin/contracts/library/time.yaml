# time.h. A time_t is as wide as a pointer, and a struct tm has nine ints, a long and a pointer.
version: 1
functions:
  time:
    parameters: pointer result
    outcomes:
      - - assumes(result == null)
      - - assumes(result != null)
        - writes(result, POINTER_SIZE)
  clock:
    aliases: [difftime]
  clock_gettime:
    parameters: signed clock, pointer result
    steps:
      - writes(result, 2 * POINTER_SIZE)
      - returns(between(-1, 0))
  timespec_get:
    parameters: pointer result
    steps:
      - writes(result, 2 * POINTER_SIZE)
  gettimeofday:
    parameters: pointer result, pointer zone
    outcomes:
      - - assumes(result == null)
        - assumes(zone == null)
      - - assumes(result != null)
        - assumes(zone == null)
        - writes(result, 2 * POINTER_SIZE)
      - - assumes(result == null)
        - assumes(zone != null)
        - writes(zone, 8)
      - - assumes(result != null)
        - assumes(zone != null)
        - writes(result, 2 * POINTER_SIZE)
        - writes(zone, 8)
  nanosleep:
    parameters: pointer duration, pointer rest
    steps:
      - reads(duration, 2 * POINTER_SIZE)
    outcomes:
      - - assumes(rest == null)
      - - assumes(rest != null)
        - writes(rest, 2 * POINTER_SIZE)
  mktime:
    aliases: [timegm]
    parameters: pointer tm
    steps:
      - writes(tm, 32 + 3 * POINTER_SIZE)
  gmtime:
    aliases: [localtime]
    parameters: pointer time
    steps:
      - reads(time, POINTER_SIZE)
      - returns(or_null(library_object(32 + 3 * POINTER_SIZE)))
  gmtime_r:
    aliases: [localtime_r]
    parameters: pointer time, pointer tm
    steps:
      - reads(time, POINTER_SIZE)
      - writes(tm, 32 + 3 * POINTER_SIZE)
      - returns(or_null(tm))
  asctime:
    parameters: pointer tm
    steps:
      - reads(tm, 36)
      - returns(or_null(input_string()))
  ctime:
    parameters: pointer time
    steps:
      - reads(time, POINTER_SIZE)
      - returns(or_null(input_string()))
  asctime_r:
    parameters: pointer tm, pointer s
    steps:
      - reads(tm, 36)
      - writes(s, 26)
    outcomes:
      - - returns(null)
      - - ends(s, between(0, 25))
        - returns(s)
  ctime_r:
    parameters: pointer time, pointer s
    steps:
      - reads(time, POINTER_SIZE)
      - writes(s, 26)
    outcomes:
      - - returns(null)
      - - ends(s, between(0, 25))
        - returns(s)
  strftime:
    parameters: pointer s, unsigned size, pointer format, pointer tm
    steps:
      - length(format)
      - reads(tm, 32 + 3 * POINTER_SIZE)
      - writes(s, size)
    outcomes:
      - - returns(between(0, 0))
      - - k = between(0, size - 1)
        - ends(s, k)
        - returns(k)
  strptime:
    parameters: pointer s, pointer format, pointer tm
    steps:
      - n = length(s)
      - length(format)
      - writes(tm, 32 + 3 * POINTER_SIZE)
      - returns(or_null(s + between(0, n)))
  wcsftime:
    parameters: pointer s, unsigned size, pointer format, pointer tm
    steps:
      - wide_length(format)
      - reads(tm, 32 + 3 * POINTER_SIZE)
      - writes(s, size * WCHAR_SIZE)
    outcomes:
      - - returns(between(0, 0))
      - - k = between(0, size - 1)
        - wide_ends(s, k)
        - returns(k)
