; The address of a pointer is a value like any other: taking it calls nothing and writes nothing.
; REQUIRES: llvm-22
; RUN: %opt -passes='ai-check<report=all>' %s 2>&1 | FileCheck %s --implicit-check-not=ai-division-by-zero

@divisor = global i64 0

; CHECK-COUNT-1: ai-division-by-zero
define i64 @address(ptr %pointer) {
  store i64 2, ptr @divisor
  %bits = ptrtoaddr ptr %pointer to i64
  %two = load i64, ptr @divisor
  %safe = udiv i64 %bits, %two
  %unsafe = udiv i64 %safe, %bits
  ret i64 %unsafe
}
