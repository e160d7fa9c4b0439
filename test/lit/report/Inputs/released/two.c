int e(int x) { int z = 0; return x+1 / z; }
int f(int x) { return (x & 7) + 1; }
