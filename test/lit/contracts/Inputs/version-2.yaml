# A file of version 2 with many forms. It must keep opening as it is.
version: 2
functions:
  tick: {}
interfaces:
  put(r, data, n):
    - r points to one struct ring
    - data holds n bytes
  mix(state, key, level):
    - state holds 4 int
    - key is null or holds 16 bytes
    - 0 <= level <= 3
  count(at, end):
    - at runs up to end
  initial(name):
    - name is a string
  find(n, index):
    - index points to one size_t
    - if result is 0, *index < n
  peek(h):
    - h points to one struct handle
    - h->opaque points to one struct ring
  make(n):
    - result is null or holds n bytes
  on_timer(p) in version-2.c:
    - p points to one int
  struct ring:
    - slots holds size bytes
    - head < size
    - no write through a character pointer changes it
  struct absent:
    - next is null or points to one struct absent
