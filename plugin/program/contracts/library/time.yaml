# time.h. The names with 64 are those of glibc under _TIME_BITS=64.
version: 1
functions:
  time:
    aliases: [__time64]
    parameters: pointer result
    outcomes:
      - - assumes(result == null)
      - - assumes(result != null)
        - writes(result, TIME_SIZE)
  clock:
    aliases: [difftime, __difftime64, tzset]
  clock_gettime:
    aliases: [__clock_gettime64]
    parameters: signed clock, pointer result
    steps:
      - writes(result, 2 * TIME_SIZE)
      - returns(between(-1, 0))
  timespec_get:
    aliases: [__timespec_get64]
    parameters: pointer result
    steps:
      - writes(result, 2 * TIME_SIZE)
  gettimeofday:
    aliases: [__gettimeofday64]
    parameters: pointer result, pointer zone
    outcomes:
      - - assumes(result == null)
        - assumes(zone == null)
      - - assumes(result != null)
        - assumes(zone == null)
        - writes(result, 2 * TIME_SIZE)
      - - assumes(result == null)
        - assumes(zone != null)
        - writes(zone, 2 * INT_SIZE)
      - - assumes(result != null)
        - assumes(zone != null)
        - writes(result, 2 * TIME_SIZE)
        - writes(zone, 2 * INT_SIZE)
  nanosleep:
    aliases: [__nanosleep64]
    parameters: pointer duration, pointer rest
    steps:
      - reads(duration, 2 * TIME_SIZE)
    outcomes:
      - - assumes(rest == null)
      - - assumes(rest != null)
        - writes(rest, 2 * TIME_SIZE)
  mktime:
    aliases: [timegm, __mktime64, __timegm64]
    parameters: pointer tm
    steps:
      - writes(tm, TM_SIZE)
  gmtime:
    aliases: [localtime, __gmtime64, __localtime64]
    parameters: pointer time
    steps:
      - reads(time, TIME_SIZE)
      - returns(or_null(library_object(TM_SIZE)))
  gmtime_r:
    aliases: [localtime_r, __gmtime64_r, __localtime64_r]
    parameters: pointer time, pointer tm
    steps:
      - reads(time, TIME_SIZE)
      - writes(tm, TM_SIZE)
      - returns(or_null(tm))
  asctime:
    parameters: pointer tm
    steps:
      - reads(tm, min(9 * INT_SIZE, TM_SIZE))
      - returns(or_null(input_string()))
  ctime:
    aliases: [__ctime64]
    parameters: pointer time
    steps:
      - reads(time, TIME_SIZE)
      - returns(or_null(input_string()))
  asctime_r:
    parameters: pointer tm, pointer s
    steps:
      - reads(tm, min(9 * INT_SIZE, TM_SIZE))
      - writes(s, 26)
    outcomes:
      - - returns(null)
      - - ends(s, between(0, 25))
        - returns(s)
  ctime_r:
    aliases: [__ctime64_r]
    parameters: pointer time, pointer s
    steps:
      - reads(time, TIME_SIZE)
      - writes(s, 26)
    outcomes:
      - - returns(null)
      - - ends(s, between(0, 25))
        - returns(s)
  strftime:
    parameters: pointer s, unsigned size, pointer format, pointer tm
    steps:
      - length(format)
      - reads(tm, TM_SIZE)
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
      - writes(tm, TM_SIZE)
      - returns(or_null(s + between(0, n)))
  wcsftime:
    parameters: pointer s, unsigned size, pointer format, pointer tm
    steps:
      - wide_length(format)
      - reads(tm, TM_SIZE)
      - writes(s, size * WCHAR_SIZE)
    outcomes:
      - - returns(between(0, 0))
      - - k = between(0, size - 1)
        - wide_ends(s, k)
        - returns(k)
