# File descriptors, sockets and terminals, as on Linux.
version: 1
functions:
  open:
    aliases: [open64, creat, creat64, __open_2, __open64_2]
    parameters: pointer path
    steps:
      - length(path)
      - returns(either(-1, INT_MAX))
  openat:
    aliases: [openat64, __openat_2, __openat64_2]
    parameters: signed directory, pointer path
    like: open
  socket:
    aliases: [dup, dup2]
    steps:
      - returns(either(-1, INT_MAX))
  close:
    aliases: [listen, shutdown, fsync, fdatasync, ftruncate, ftruncate64, usleep, tcflush, tcdrain]
    steps:
      - returns(between(-1, 0))
  isatty:
    steps:
      - returns(between(0, 1))
  getpid:
    aliases: [getppid]
    steps:
      - returns(between(0, INT_MAX))
  sleep:
    parameters: unsigned seconds
    steps:
      - returns(between(0, seconds))
  # A few devices have negative offsets.
  lseek:
    aliases: [lseek64]
    steps: [returns(any())]
  pipe:
    aliases: [pipe2]
    parameters: pointer fds
    steps:
      - writes(fds, 2 * INT_SIZE)
      - returns(between(-1, 0))
  socketpair:
    parameters: signed domain, signed type, signed protocol, pointer fds
    like: pipe
  stat:
    aliases: [stat64, lstat, lstat64, __stat64_time64, __lstat64_time64]
    parameters: pointer path, pointer status
    steps:
      - length(path)
      - writes(status, STAT_SIZE)
      - returns(between(-1, 0))
  fstatat:
    aliases: [fstatat64, __fstatat64_time64]
    parameters: signed directory, pointer path, pointer status
    like: stat
  fstat:
    aliases: [fstat64, __fstat64_time64]
    parameters: signed fd, pointer status
    steps:
      - writes(status, STAT_SIZE)
      - returns(between(-1, 0))
  getcwd:
    aliases: [__getcwd_chk]
    parameters: pointer s, unsigned size
    outcomes:
      - - assumes(s == null)
        - n = input(1, SSIZE_MAX - 1)
        - p = allocate(max(n + 1, size))
        - receives(p, n)
        - string(p, n)
        - returns(or_null(p))
      - - assumes(s != null)
        - writes(s, size)
        - returns(null)
      - - assumes(s != null)
        - receives(s, size)
        - string(s, input(1, size - 1))
        - returns(s)
  gethostname:
    aliases: [__gethostname_chk, getentropy]
    parameters: pointer s, unsigned size
    steps:
      - receives(s, size)
      - returns(between(-1, 0))
  getrandom:
    parameters: pointer buffer, unsigned n
    like: read
  # The request decides what it reads and writes.
  ioctl:
    parameters: signed fd, unsigned request, pointer argument
    steps:
      - reads(unknown_pointer(), 1)
      - keeps(argument)
      - calls_back()
  # A struct pollfd has 8 bytes.
  poll:
    aliases: [__poll_chk]
    parameters: pointer fds, unsigned count
    steps:
      - writes(fds, count * 8)
      - returns(between(-1, count))

  read:
    aliases: [pread, pread64, __read_chk, __pread_chk, __pread64_chk]
    parameters: signed fd, pointer buffer, unsigned n
    steps:
      - room(buffer, n)
      - k = input(-1, n)
      - receives(buffer, max(k, 0))
      - returns(k)
  readlink:
    aliases: [__readlink_chk]
    parameters: pointer path, pointer buffer, unsigned n
    steps:
      - length(path)
      - room(buffer, n)
      - k = input(-1, n)
      - receives(buffer, max(k, 0))
      - returns(k)
  readlinkat:
    aliases: [__readlinkat_chk]
    parameters: signed directory, pointer path, pointer buffer, unsigned n
    like: readlink
  # The buffers are behind the pointers in `parts`.
  readv:
    aliases: [preadv, preadv64, recvmsg]
    parameters: signed fd, pointer parts
    steps:
      - reads(unknown_pointer(), 1)
      - keeps(parts)
      - calls_back()
      - returns(input(-1, SSIZE_MAX))
  writev:
    aliases: [pwritev, pwritev64, sendmsg]
    parameters: signed fd, pointer parts
    steps:
      - reads(unknown_pointer(), 1)
      - returns(either(-1, SSIZE_MAX))
  write:
    aliases: [pwrite, pwrite64, send]
    parameters: signed fd, pointer buffer, unsigned n
    steps:
      - reads(buffer, n)
      - returns(either(-1, n))
  # Under MSG_TRUNC, which is 32, the result may exceed n. MSG_DONTWAIT is 64, and MSG_WAITALL is 256.
  recv:
    parameters: signed fd, pointer buffer, unsigned n, unsigned flags
    steps:
      - room(buffer, n)
      - k = input(-1, n)
      - receives(buffer, max(k, 0))
    outcomes:
      - - returns(k)
      - - assumes(flags >= 32)
        - assumes(flags != 64)
        - assumes(flags != 256)
        - returns(between(n, INT_MAX))
  __recv_chk:
    parameters: signed fd, pointer buffer, unsigned n, unsigned capacity, unsigned flags
    like: recv
  # A contract cannot read *size, so the address may be as long as a struct sockaddr_storage.
  recvfrom:
    parameters: signed fd, pointer buffer, unsigned n, unsigned flags, pointer address, pointer size
    steps:
      - room(buffer, n)
      - k = input(-1, n)
      - receives(buffer, max(k, 0))
    outcomes:
      - [assumes(address == null), returns(k)]
      - - assumes(address != null)
        - writes(address, between(0, 128))
        - writes(size, 4)
        - returns(k)
      - - assumes(flags >= 32)
        - assumes(flags != 64)
        - assumes(flags != 256)
        - assumes(address == null)
        - returns(between(n, INT_MAX))
      - - assumes(flags >= 32)
        - assumes(flags != 64)
        - assumes(flags != 256)
        - assumes(address != null)
        - writes(address, between(0, 128))
        - writes(size, 4)
        - returns(between(n, INT_MAX))
  __recvfrom_chk:
    parameters: signed fd, pointer buffer, unsigned n, unsigned capacity, unsigned flags, pointer address,
                pointer size
    like: recvfrom
  sendto:
    parameters: signed fd, pointer buffer, unsigned n, signed flags, pointer address, unsigned size
    steps:
      - reads(buffer, n)
    outcomes:
      - - assumes(address == null)
        - returns(either(-1, n))
      - - assumes(address != null)
        - reads(address, size)
        - returns(either(-1, n))
  bind:
    aliases: [connect]
    parameters: signed fd, pointer address, unsigned size
    steps:
      - reads(address, size)
      - returns(between(-1, 0))
  accept:
    aliases: [accept4]
    parameters: signed fd, pointer address, pointer size
    outcomes:
      - - assumes(address == null)
        - returns(either(-1, INT_MAX))
      - - assumes(address != null)
        - writes(address, between(0, 128))
        - writes(size, 4)
        - returns(either(-1, INT_MAX))
  getsockname:
    aliases: [getpeername]
    parameters: signed fd, pointer address, pointer size
    steps:
      - writes(address, between(0, 128))
      - writes(size, 4)
      - returns(between(-1, 0))
  getsockopt:
    parameters: signed fd, signed level, signed option, pointer value, pointer size
    steps:
      - writes(value, between(0, INT_MAX))
      - writes(size, 4)
      - returns(between(-1, 0))
  setsockopt:
    parameters: signed fd, signed level, signed option, pointer value, unsigned size
    steps:
      - reads(value, size)
      - returns(between(-1, 0))
  # AF_INET is 2.
  inet_pton:
    parameters: signed family, pointer s, pointer address
    steps: [length(s)]
    outcomes:
      - - assumes(family == 2)
        - receives(address, 4)
        - returns(between(0, 1))
      - - assumes(family != 2)
        - receives(address, 16)
        - returns(between(-1, 1))
  inet_ntop:
    parameters: signed family, pointer address, pointer s, unsigned size
    steps:
      - writes(s, size)
    outcomes:
      - - returns(null)
      - - assumes(family == 2)
        - reads(address, 4)
        - string(s, between(7, min(15, size - 1)))
        - returns(s)
      - - assumes(family != 2)
        - reads(address, 16)
        - string(s, between(2, min(45, size - 1)))
        - returns(s)
  htons:
    aliases: [htonl, ntohs, ntohl]
  inet_addr:
    parameters: pointer s
    steps: [length(s), returns(input())]
  inet_aton:
    parameters: pointer s, pointer address
    steps: [length(s)]
    outcomes:
      - - assumes(address == null)
      - - assumes(address != null)
        - receives(address, 4)

  tcgetattr:
    parameters: signed fd, pointer settings
    steps:
      - writes(settings, TERMIOS_SIZE)
      - returns(between(-1, 0))
  tcsetattr:
    parameters: signed fd, signed when, pointer settings
    steps:
      - reads(settings, TERMIOS_SIZE)
      - returns(between(-1, 0))
