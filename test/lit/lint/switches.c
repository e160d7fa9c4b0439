// REQUIRES: clang-query
// RUN: not %S/../../../scripts/check-switches clang-query %s -- -DWRONG 2>&1 |\
// RUN:   FileCheck %s --implicit-check-not=error:
// RUN: %S/../../../scripts/check-switches clang-query %s --

typedef enum { RED, GREEN } Colour;

void paint(Colour colour, unsigned char byte) {
    switch ((Colour)byte) { case RED: case GREEN: break; }
    switch (byte) { case 'a': default: break; }
#ifdef WRONG
    // CHECK: switches.c:[[@LINE+1]]:5: error: switch on the enum itself, with no default
    switch (colour) { case RED: default: break; }
    // CHECK: switches.c:[[@LINE+1]]:5: error:
    switch (byte) { case RED: case GREEN: break; }
#endif
}
