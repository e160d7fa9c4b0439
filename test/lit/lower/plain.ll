; IR that Clang does not emit for C at -O0.
; RUN: %opt -passes='ai-check<dump=cfa>' %s | FileCheck %s

@table = global [8 x i32] zeroinitializer
@third = alias i32, getelementptr (i8, ptr @table, i64 8)
declare void @throws(ptr) noreturn
declare i32 @personality(...)

; CHECK-LABEL: function poison(
; CHECK: check overflow signed {{.*}} + 1 not-fatal
; CHECK: havoc(
define i32 @poison(i32 %0) {
  %sum = add nsw i32 %0, 1
  %frozen = freeze i32 %sum
  ret i32 %frozen
}

; CHECK-LABEL: function aliased(
; CHECK: load 4 bytes at @table+8
define i32 @aliased() {
  %value = load i32, ptr @third
  ret i32 %value
}

; CHECK-LABEL: function vectors(
; CHECK: check divisor
; CHECK: havoc({{.*}}p%3
define <2 x ptr> @vectors(<2 x i32> %a, <2 x i32> %b, ptr %p) {
  %quotient = udiv <2 x i32> %a, %b
  %pointers = insertelement <2 x ptr> poison, ptr %p, i32 0
  ret <2 x ptr> %pointers
}

; The handler is reached although the call never returns.
; CHECK-LABEL: function unwinds(
; CHECK: call @throws(p%1)
; CHECK: -> L
; CHECK-NEXT: havoc(p%1, @throws) writes runs-code
define void @unwinds(ptr %p) personality ptr @personality {
  invoke void @throws(ptr %p) to label %normal unwind label %handler
normal:
  unreachable
handler:
  %pad = landingpad { ptr, i32 } cleanup
  ret void
}

; CHECK-LABEL: function irreducible(
; CHECK: L1 loop to L2
; CHECK: L3 exit
define void @irreducible(i1 %c) {
  br i1 %c, label %a, label %b
a:
  br i1 %c, label %b, label %end
b:
  br label %a
end:
  ret void
}

; An edge from the failure to %next would skip the definition of %second.
; CHECK-LABEL: function skipped_value(
; CHECK: check not-reached
declare void @__assert_fail(ptr)
define i32 @skipped_value(i1 %first, ptr %p) {
  br i1 %first, label %more, label %fail
more:
  %second = load i32, ptr %p
  %holds = icmp ne i32 %second, 0
  br i1 %holds, label %next, label %fail
fail:
  call void @__assert_fail(ptr null)
  unreachable
next:
  ret i32 %second
}
