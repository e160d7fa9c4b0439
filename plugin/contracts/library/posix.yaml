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
    parameters: pointer fds
    steps:
      - writes(fds, 8)
      - returns(between(-1, 0))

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

  # A struct termios has 60 bytes.
  tcgetattr:
    parameters: signed fd, pointer settings
    steps:
      - writes(settings, 60)
      - returns(between(-1, 0))
  tcsetattr:
    parameters: signed fd, signed when, pointer settings
    steps:
      - reads(settings, 60)
      - returns(between(-1, 0))
