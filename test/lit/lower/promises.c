// Promises hold wherever a calling convention splits, moves, adds or drops arguments.
// RUN: %cases %s
// RUN: sed 's|^// target$|// fl''ags: --target=i386-linux-gnu|' %s > %t.c && %cases %t.c
// RUN: sed 's|^// target$|// fl''ags: --target=aarch64-linux-gnu|' %s > %t.c && %cases %t.c
// RUN: sed 's|^// target$|// fl''ags: --target=thumbv7m-none-eabi|' %s > %t.c && %cases %t.c
// RUN: sed 's|^// target$|// fl''ags: --target=riscv32-none-elf|' %s > %t.c && %cases %t.c
// RUN: sed 's|^// target$|// fl''ags: --target=mips-linux-gnu|' %s > %t.c && %cases %t.c
// RUN: sed 's|^// target$|// fl''ags: --target=x86_64-windows-msvc|' %s > %t.c && %cases %t.c
// target
// hosts: clang
struct span { const char *start; long length; };
struct floats { float x, y, z; };
struct large { long words[8]; };
struct empty {};
#ifdef __SIZEOF_INT128__
typedef __int128 wide;
#else
typedef long long wide;
#endif

__attribute__((nonnull(5))) struct large mixed(struct span, struct empty, int *maybe, wide, int *out);
void parts(_Complex double, struct floats, struct large, int *out __attribute__((nonnull)));
void room(struct span, int out[static 8]);
void counted(struct span, int n, int out[static n]);
void text(unsigned n, char out[static n + 1]);
void matrix(int rows, int columns, int cells[static rows][columns]);
void sized(__SIZE_TYPE__ n, int out[static n]);

void fine(int n) {
    struct span s = {0};
    struct empty e;
    int four[4];
    mixed(s, e, 0, 1, four); // proved: null-dereference
    counted(s, 4, four);     // proved: out-of-bounds
    if (n > 0 && n <= 4)
        counted(s, n, four);   // proved: out-of-bounds
    text(15, (char *)four);    // proved: out-of-bounds
    matrix(2, 2, (void *)four); // proved: out-of-bounds
}

void faulty(struct span s, struct empty e, struct floats f, struct large l, int which) {
    __attribute__((nonnull)) void local(struct span, int *);
    int four[4];
    switch (which) {
    case 0:
        mixed(s, e, four, 1, 0); // reported: null-dereference
        break;
    case 1:
        parts(0, f, l, 0); // reported: null-dereference
        break;
    case 2:
        room(s, four); // error: out-of-bounds
        break;
    case 3:
        counted(s, 5, four); // error: out-of-bounds
        break;
    case 4:
        text(16, (char *)four); // error: out-of-bounds
        break;
    case 5:
        matrix(2, 3, (void *)four); // error: out-of-bounds
        break;
    case 6:
        sized(__SIZE_MAX__ / 4 + 2, four); // error: out-of-bounds
        break;
    case 7:
        counted(s, 1, 0); // reported: null-dereference
        break;
    default:
        local(s, 0); // reported: null-dereference
    }
}
