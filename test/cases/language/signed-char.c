// flags: -fsigned-char -fsanitize=address,undefined
// hosts: clang
static int table[256];

int plain_char(char c) {
    return table[c]; // alarm: out-of-bounds
}
