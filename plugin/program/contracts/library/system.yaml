# The rest of POSIX: waiting, signals, mappings, directories, options, names, patterns and logs.
version: 1
functions:
  # A set is read and written in whole longs.
  select:
    aliases: [__select64]
    parameters: signed count, pointer readable, pointer writable, pointer failed, pointer timeout
    steps:
      - words = between(0, INT_MAX)
      - assumes(words * 8 * LONG_SIZE >= count)
      - assumes((words - 1) * 8 * LONG_SIZE < max(count, 0))
      - writes(readable, unless_null(readable, words * LONG_SIZE))
      - writes(writable, unless_null(writable, words * LONG_SIZE))
      - writes(failed, unless_null(failed, words * LONG_SIZE))
      - writes(timeout, unless_null(timeout, 2 * TIME_SIZE))
      - returns(between(-1, 3 * max(count, 0)))
  pselect:
    aliases: [__pselect64]
    parameters: signed count, pointer readable, pointer writable, pointer failed, pointer timeout,
                pointer mask
    steps:
      - words = between(0, INT_MAX)
      - assumes(words * 8 * LONG_SIZE >= count)
      - assumes((words - 1) * 8 * LONG_SIZE < max(count, 0))
      - reads(timeout, unless_null(timeout, 2 * TIME_SIZE))
      - reads(mask, unless_null(mask, SIGSET_SIZE))
      - writes(readable, unless_null(readable, words * LONG_SIZE))
      - writes(writable, unless_null(writable, words * LONG_SIZE))
      - writes(failed, unless_null(failed, words * LONG_SIZE))
      - returns(between(-1, 3 * max(count, 0)))
  epoll_create:
    aliases: [epoll_create1]
    steps:
      - returns(either(-1, INT_MAX))
  epoll_ctl:
    parameters: signed set, signed operation, signed fd, pointer event
    steps:
      - reads(event, unless_null(event, EPOLL_EVENT_SIZE))
      - returns(between(-1, 0))
  epoll_wait:
    parameters: signed set, pointer events, signed most
    steps:
      - writes(events, max(most, 0) * EPOLL_EVENT_SIZE)
      - returns(either(-1, max(most, 0)))
  epoll_pwait:
    parameters: signed set, pointer events, signed most, signed timeout, pointer mask
    steps:
      - reads(mask, unless_null(mask, SIGSET_SIZE))
      - writes(events, max(most, 0) * EPOLL_EVENT_SIZE)
      - returns(either(-1, max(most, 0)))
  waitpid:
    parameters: signed child, pointer status
    steps:
      - writes(status, unless_null(status, INT_SIZE))
      - returns(between(-1, INT_MAX))
  wait:
    parameters: pointer status
    like: waitpid

  # The handler escaped when it was stored in the structure.
  sigaction:
    parameters: signed number, pointer action, pointer old
    steps:
      - reads(action, unless_null(action, SIGACTION_SIZE))
      - calls_back()
      - writes(old, unless_null(old, SIGACTION_SIZE))
      - returns(between(-1, 0))
  sigemptyset:
    aliases: [sigfillset, sigaddset, sigdelset]
    parameters: pointer set
    steps:
      - writes(set, SIGSET_SIZE)
      - returns(between(-1, 0))
  sigismember:
    parameters: pointer set
    steps:
      - reads(set, SIGSET_SIZE)
      - returns(between(-1, 1))

  # The result may be MAP_FAILED, so it has no size. A mapping at a given address replaces what was there.
  mmap:
    aliases: [mmap64]
    parameters: pointer address
    outcomes:
      - [assumes(address == null)]
      - [assumes(address != null), keeps(address), calls_back()]
  munmap:
    aliases: [msync]
    steps:
      - returns(between(-1, 0))

  opendir:
    parameters: pointer path
    steps: [length(path), returns(or_null(unknown_pointer()))]
  fdopendir:
    steps: [returns(or_null(unknown_pointer()))]
  # An entry is only as long as its name needs.
  readdir:
    aliases: [readdir64]
    parameters: pointer directory
    steps:
      - nonnull(directory)
      - returns(or_null(library_object(between(2 * POINTER_SIZE + 4, 280))))
  closedir:
    parameters: pointer directory
    steps:
      - nonnull(directory)
      - returns(between(-1, 0))
  rewinddir:
    aliases: [dirfd]
    parameters: pointer directory
    steps: [nonnull(directory)]
  # POSIX's forms may shorten the path, and give "." for an empty one.
  basename:
    aliases: [__xpg_basename]
    parameters: pointer path
    steps:
      - n = length(path, unless_null(path, SSIZE_MAX))
    outcomes:
      - - assumes(path != null)
        - writes(path, n)
        - ends(path, n)
        - returns(path + between(0, n))
      - - assumes(n == 0)
        - dot = allocate(2)
        - string(dot, 1)
        - returns(dot)
  dirname:
    parameters: pointer path
    steps:
      - n = length(path, unless_null(path, SSIZE_MAX))
    outcomes:
      - - assumes(path != null)
        - writes(path, n)
        - ends(path, n)
        - returns(path)
      - - dot = allocate(2)
        - string(dot, 1)
        - returns(dot)

  # glibc reorders the arguments, whose strings are behind their pointers.
  getopt:
    aliases: [__posix_getopt]
    parameters: signed count, pointer arguments, pointer options
    steps:
      - length(options)
      - reads(unknown_pointer(), 1)
      - writes(arguments, max(count, 0) * POINTER_SIZE)
      - returns(between(-128, 255))
  # An option may name a flag to set.
  getopt_long:
    aliases: [getopt_long_only]
    parameters: signed count, pointer arguments, pointer options, pointer table, pointer found
    steps:
      - length(options)
      - reads(unknown_pointer(), 1)
      - writes(arguments, max(count, 0) * POINTER_SIZE)
      - writes(found, unless_null(found, INT_SIZE))
      - calls_back()

  getaddrinfo:
    parameters: pointer host, pointer service, pointer hints, pointer result
    steps:
      - length(host, unless_null(host, SSIZE_MAX))
      - length(service, unless_null(service, SSIZE_MAX))
      - reads(hints, unless_null(hints, 4 * INT_SIZE))
    outcomes:
      - - stores(result, library_object(4 * INT_SIZE + 4 * POINTER_SIZE))
        - returns(0)
      - - writes(result, POINTER_SIZE)
        - error = between(INT_MIN, INT_MAX)
        - assumes(error != 0)
        - returns(error)
  freeaddrinfo: {}
  gai_strerror:
    aliases: [inet_ntoa]
    steps:
      - returns(library_object(between(8, 256)))
  getnameinfo:
    parameters: pointer address, unsigned size, pointer host, unsigned host_size, pointer service,
                unsigned service_size
    steps:
      - reads(address, size)
      - h = unless_null(host, host_size)
      - s = unless_null(service, service_size)
      - receives(host, h)
      - receives(service, s)
    outcomes:
      - [assumes(h == 0), assumes(s == 0), returns(0)]
      - - assumes(s == 0)
        - ends(host, between(0, h - 1))
        - returns(0)
      - - assumes(h == 0)
        - ends(service, between(0, s - 1))
        - returns(0)
      - - ends(host, between(0, h - 1))
        - ends(service, between(0, s - 1))
        - returns(0)
      - - returns(between(INT_MIN, -1))
      - - returns(between(1, INT_MAX))

  regcomp:
    parameters: pointer compiled, pointer pattern
    steps:
      - length(pattern)
      - writes(compiled, REGEX_SIZE)
  # Under REG_NOSUB no match is stored. Flags from 4 on include REG_STARTEND, with which the text has no end.
  regexec:
    parameters: pointer compiled, pointer text, unsigned count, pointer matches, unsigned flags
    steps:
      - reads(compiled, REGEX_SIZE)
    outcomes:
      - - assumes(flags < 4)
        - length(text)
        - writes(matches, between(0, count) * REGMATCH_SIZE)
      - - assumes(flags >= 4)
        - nonnull(text)
        - reads(unknown_pointer(), 1)
        - writes(matches, between(0, count) * REGMATCH_SIZE)
  regerror:
    parameters: signed error, pointer compiled, pointer s, unsigned size
    steps:
      - writes(s, size)
    outcomes:
      - - assumes(size == 0)
      - - ends(s, between(0, size - 1))
  regfree:
    parameters: pointer compiled
    steps:
      - writes(compiled, REGEX_SIZE)

  iconv_open:
    parameters: pointer to, pointer from
    steps: [length(to), length(from)]
  # The buffers are behind `in` and `out`, and escaped when their addresses were stored there.
  iconv:
    parameters: pointer converter, pointer in, pointer in_left, pointer out, pointer out_left
    steps:
      - reads(unknown_pointer(), 1)
      - keeps(in)
      - keeps(in_left)
      - keeps(out)
      - keeps(out_left)
      - calls_back()
  iconv_close:
    steps:
      - returns(between(-1, 0))

  openlog:
    parameters: pointer name
    steps:
      - length(name, unless_null(name, SSIZE_MAX))
      - keeps(name)
  closelog:
    aliases: [setlogmask]
  syslog:
    parameters: signed priority, pointer format
    steps: [print(format)]
  __syslog_chk:
    parameters: signed priority, signed flag, pointer format
    like: syslog
  vsyslog:
    parameters: signed priority, pointer format
    steps: [print_list(format)]
  __vsyslog_chk:
    parameters: signed priority, signed flag, pointer format
    like: vsyslog
  warn:
    aliases: [warnx]
    parameters: pointer format
    outcomes:
      - [assumes(format == null), stream(unknown_pointer())]
      - [assumes(format != null), print(format), stream(unknown_pointer())]
  vwarn:
    aliases: [vwarnx]
    parameters: pointer format
    outcomes:
      - [assumes(format == null), stream(unknown_pointer())]
      - [assumes(format != null), print_list(format), stream(unknown_pointer())]
  # The header says that these do not return. A program's own may.
  err:
    aliases: [errx]
    parameters: signed status, pointer format
    like: warn
  verr:
    aliases: [verrx]
    parameters: signed status, pointer format
    like: vwarn
