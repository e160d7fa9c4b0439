# Usage: sh hosts.sh FILE [NAME=VALUE]
# Checks the file through Clang, opt and the command, into clang.sarif, opt.sarif and command.sarif.
set -eu
file=$1
option=${2:-effort=normal}
rm -f clang.sarif opt.sarif command.sarif
clang -fplugin="$AI_BUILD/libai.so" -fsyntax-only -w "$file" -fplugin-arg-ai-sarif=clang.sarif \
    "-fplugin-arg-ai-$option"
clang -c -emit-llvm -g -w -Xclang -disable-O0-optnone "$file" -o in.bc
opt -load-pass-plugin="$AI_BUILD/libai.so" -disable-output -passes="ai-check<sarif=opt.sarif;$option>" in.bc
"$AI_BUILD/ai-check" --sarif=command.sarif "--$option" "$file" -- -w
