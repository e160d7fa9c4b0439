# stdio.h and the streams of wchar.h, without the printf and scanf families.
version: 1
functions:
  fopen:
    aliases: [fopen64, popen]
    parameters: pointer path, pointer mode
    steps: [length(path), length(mode), returns(or_null(unknown_pointer()))]
  fdopen:
    parameters: signed fd, pointer mode
    steps: [length(mode), returns(or_null(unknown_pointer()))]
  freopen:
    aliases: [freopen64]
    parameters: pointer path, pointer mode, pointer file
    steps: [length(mode), stream(file)]
    outcomes:
      - [assumes(path == null), returns(or_null(file))]
      - [assumes(path != null), length(path), returns(or_null(file))]
  tmpfile:
    aliases: [tmpfile64]
    steps: [returns(or_null(unknown_pointer()))]
  fclose:
    aliases: [fseek, fseeko, fseeko64]
    parameters: pointer file
    steps:
      - stream(file)
      - returns(between(-1, 0))
  # Null stands for all streams.
  fflush:
    aliases: [fflush_unlocked]
    steps:
      - stream(unknown_pointer())
      - returns(between(-1, 0))
  feof:
    aliases: [ferror, clearerr, rewind, pclose, fwide, flockfile, ftrylockfile, funlockfile, setlinebuf,
              feof_unlocked, ferror_unlocked, clearerr_unlocked]
    parameters: pointer file
    steps: [stream(file)]
  fileno:
    aliases: [fileno_unlocked]
    parameters: pointer file
    steps:
      - stream(file)
      - returns(between(-1, INT_MAX))
  ftell:
    aliases: [ftello, ftello64]
    parameters: pointer file
    steps:
      - stream(file)
      - returns(input(-1, RESULT_MAX))
  fgetpos:
    parameters: pointer file, pointer position
    steps:
      - stream(file)
      - writes(position, FPOS_SIZE)
  fsetpos:
    parameters: pointer file, pointer position
    steps:
      - stream(file)
      - reads(position, FPOS_SIZE)
  fgetpos64:
    parameters: pointer file, pointer position
    steps:
      - stream(file)
      - writes(position, 16)
  fsetpos64:
    parameters: pointer file, pointer position
    steps:
      - stream(file)
      - reads(position, 16)

  setvbuf:
    parameters: pointer file, pointer buffer, signed mode, unsigned size
    binds_stream: true
    steps: [stream(file)]
    outcomes:
      - - assumes(buffer == null)
      - - assumes(buffer != null)
        - writes(buffer, size)
        - keeps(buffer)
  setbuffer:
    parameters: pointer file, pointer buffer, unsigned size
    like: setvbuf
  setbuf:
    parameters: pointer file, pointer buffer
    binds_stream: true
    steps: [stream(file)]
    outcomes:
      - - assumes(buffer == null)
      - - assumes(buffer != null)
        - writes(buffer, BUFSIZ)
        - keeps(buffer)
  fmemopen:
    parameters: pointer buffer, unsigned size, pointer mode
    binds_stream: true
    steps: [length(mode)]
    outcomes:
      - [assumes(buffer == null), returns(or_null(unknown_pointer()))]
      - - assumes(buffer != null)
        - reads(buffer, size)
        - keeps(buffer)
        - calls_back()
        - returns(or_null(unknown_pointer()))
  open_memstream:
    aliases: [open_wmemstream]
    parameters: pointer text, pointer size
    binds_stream: true
    steps:
      - writes(text, POINTER_SIZE)
      - writes(size, POINTER_SIZE)
      - keeps(text)
      - keeps(size)
      - returns(or_null(unknown_pointer()))
  # The structure of functions is passed in memory.
  fopencookie:
    parameters: pointer cookie, pointer mode, pointer functions
    binds_stream: true
    steps: [length(mode), keeps(cookie), keeps(functions), calls_back(), returns(or_null(unknown_pointer()))]
  funopen:
    parameters: pointer cookie, pointer reader, pointer writer, pointer seeker, pointer closer
    binds_stream: true
    steps:
      - keeps(cookie)
      - keeps(reader)
      - keeps(writer)
      - keeps(seeker)
      - keeps(closer)
      - calls_back()
      - returns(or_null(unknown_pointer()))
  fdevopen:
    parameters: pointer writer, pointer reader
    binds_stream: true
    steps: [keeps(writer), keeps(reader), calls_back(), returns(or_null(unknown_pointer()))]

  fgetc:
    aliases: [getc, fgetc_unlocked, getc_unlocked, _IO_getc, __uflow]
    parameters: pointer file
    steps:
      - stream(file)
      - returns(input(-1, 255))
  getchar:
    aliases: [getchar_unlocked]
    steps:
      - stream(unknown_pointer())
      - returns(input(-1, 255))
  fgetwc:
    aliases: [getwc, fgetwc_unlocked, getwc_unlocked]
    parameters: pointer file
    steps: [stream(file), returns(input())]
  getwchar:
    aliases: [getwchar_unlocked]
    steps: [stream(unknown_pointer()), returns(input())]
  fgets:
    aliases: [fgets_unlocked]
    parameters: pointer s, signed size, pointer file
    steps:
      - room(s, size)
      - stream(file)
    outcomes:
      - - writes(s, size)
        - returns(null)
      - - k = input(0, size - 1)
        - receives(s, k)
        - ends(s, k)
        - returns(s)
  __fgets_chk:
    aliases: [__fgets_unlocked_chk]
    parameters: pointer s, unsigned capacity, signed size, pointer file
    like: fgets
  fgetws:
    aliases: [fgetws_unlocked]
    parameters: pointer s, signed size, pointer file
    steps:
      - room(s, size * WCHAR_SIZE)
      - stream(file)
    outcomes:
      - - writes(s, size * WCHAR_SIZE)
        - returns(null)
      - - k = input(0, size - 1)
        - receives(s, k * WCHAR_SIZE)
        - wide_ends(s, k)
        - returns(s)
  __fgetws_chk:
    aliases: [__fgetws_unlocked_chk]
    parameters: pointer s, unsigned capacity, signed size, pointer file
    like: fgetws
  gets:
    aliases: [__gets_chk]
    parameters: pointer s
    steps:
      - stream(unknown_pointer())
      - k = input(0, SSIZE_MAX - 1)
      - receives(s, k + 1)
    outcomes:
      - - returns(null)
      - - ends(s, k)
        - returns(s)
  fread:
    aliases: [fread_unlocked]
    parameters: pointer p, unsigned size, unsigned count, pointer file
    steps:
      - stream(file)
      - receives(p, size * count)
      - returns(input(0, count))
  __fread_chk:
    aliases: [__fread_unlocked_chk]
    parameters: pointer p, unsigned capacity, unsigned size, unsigned count, pointer file
    like: fread
  # It may write, free or replace the block that `line` points to, as unknown code may.
  getline:
    parameters: pointer line, pointer size, pointer file
    steps:
      - stream(file)
      - room(line, POINTER_SIZE)
      - room(size, POINTER_SIZE)
      - reads(unknown_pointer(), 1)
      - keeps(line)
      - keeps(size)
      - calls_back()
      - returns(input(-1, SSIZE_MAX))
  getdelim:
    aliases: [__getdelim]
    parameters: pointer line, pointer size, signed delimiter, pointer file
    like: getline

  fputc:
    aliases: [putc, ungetc, fputc_unlocked, putc_unlocked, _IO_putc]
    parameters: signed c, pointer file
    steps:
      - stream(file)
      - returns(between(-1, 255))
  putchar:
    aliases: [putchar_unlocked]
    steps:
      - stream(unknown_pointer())
      - returns(between(-1, 255))
  fputwc:
    aliases: [putwc, ungetwc, fputwc_unlocked, putwc_unlocked]
    parameters: signed c, pointer file
    steps: [stream(file)]
  putwchar:
    aliases: [putwchar_unlocked]
    steps: [stream(unknown_pointer())]
  puts:
    parameters: pointer s
    steps:
      - length(s)
      - stream(unknown_pointer())
      - returns(between(-1, INT_MAX))
  fputs:
    aliases: [fputs_unlocked]
    parameters: pointer s, pointer file
    steps:
      - length(s)
      - stream(file)
      - returns(between(-1, INT_MAX))
  fputws:
    aliases: [fputws_unlocked]
    parameters: pointer s, pointer file
    steps:
      - wide_length(s)
      - stream(file)
      - returns(between(-1, INT_MAX))
  fwrite:
    aliases: [fwrite_unlocked]
    parameters: pointer p, unsigned size, unsigned count, pointer file
    steps:
      - reads(p, size * count)
      - stream(file)
      - returns(between(0, count))
  perror:
    parameters: pointer s
    outcomes:
      - [assumes(s == null), stream(unknown_pointer())]
      - [assumes(s != null), length(s), stream(unknown_pointer())]

  remove:
    aliases: [unlink, rmdir, mkdir, chdir, chmod, access, unsetenv]
    parameters: pointer path
    steps:
      - length(path)
      - returns(between(-1, 0))
  rename:
    aliases: [link, symlink, setenv]
    parameters: pointer a, pointer b
    steps:
      - length(a)
      - length(b)
      - returns(between(-1, 0))
  tmpnam:
    parameters: pointer s
    outcomes:
      - [assumes(s == null), returns(or_null(input_string()))]
      - - assumes(s != null)
        - writes(s, L_TMPNAM)
        - returns(null)
      - - assumes(s != null)
        - writes(s, L_TMPNAM)
        - ends(s, between(0, L_TMPNAM - 1))
        - returns(s)
