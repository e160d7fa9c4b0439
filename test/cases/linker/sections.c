// What a variable in a named section starts with.
// options: entry=main
// hosts: clang
static int cells[4];
static unsigned char plain;
__attribute__((section(".bss.plain"))) static unsigned char in_bss;
__attribute__((section(".noinit"))) static unsigned char kept;
__attribute__((section(".bss.noinit"))) static unsigned char kept_in_bss;
__attribute__((section(".ccmram"))) static unsigned char elsewhere;
__attribute__((section(".persistent"))) static unsigned char persistent = 1;
#pragma clang section bss = ".shared"
static unsigned char by_pragma;
#pragma clang section bss = ""

int main(int count, char **words) {
    switch (count) {
    case 0:
        return cells[plain]; // proved: out-of-bounds
    case 1:
        return cells[in_bss]; // proved: out-of-bounds
    case 2:
        return cells[kept]; // alarm: out-of-bounds
    case 3:
        return cells[kept_in_bss]; // alarm: out-of-bounds
    case 4:
        return cells[elsewhere]; // alarm: out-of-bounds
    case 5:
        return cells[persistent]; // alarm: out-of-bounds
    }
    return cells[by_pragma]; // alarm: out-of-bounds
}
