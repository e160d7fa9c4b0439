# Puts all that links `domains` under AddressSanitizer and UBSan. What goes into users' programs does not.
execute_process(COMMAND ${CMAKE_C_COMPILER} -print-file-name=libclang_rt.asan-${CMAKE_SYSTEM_PROCESSOR}.so
                OUTPUT_VARIABLE ASAN_RUNTIME OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
if(NOT EXISTS ${ASAN_RUNTIME})
  message(FATAL_ERROR "AI_SANITIZE needs ${ASAN_RUNTIME}; run scripts/install-packages test")
endif()

# LLVM has no RTTI, which the vptr check needs.
set(sanitizers -fsanitize=address,undefined -fno-sanitize=vptr -fno-sanitize-recover=all)
target_compile_options(domains PUBLIC ${sanitizers} -O1 -gline-tables-only -fno-omit-frame-pointer)
# LLVM's inline allocators would poison slabs that the uninstrumented Clang goes on to hand out.
target_compile_definitions(domains PUBLIC
                           $<$<COMPILE_LANGUAGE:CXX>:__asan_poison_memory_region=__asan_unpoison_memory_region>)
# A program holds the runtime itself; the plugin finds it preloaded.
target_link_options(domains PUBLIC ${sanitizers})

# Reports go to files, which scripts/test counts as failures, since a test may expect its command to fail.
set(SANITIZER_OPTIONS "log_path=\\\"${PROJECT_BINARY_DIR}/sanitizer-reports/report\\\":print_suppressions=0")
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/sanitizer-reports)
set(SANITIZER_SOURCE ${PROJECT_BINARY_DIR}/sanitizer_options.c)
file(CONFIGURE OUTPUT ${SANITIZER_SOURCE} CONTENT
     "__attribute__((visibility(\"default\"))) const char *__asan_default_options(void) {
    return \"${SANITIZER_OPTIONS}\";
}\n")

# A copy of LLVM's prefix, made of links, in which clang and opt can load the plugin.
set(TOOLS_PREFIX ${PROJECT_BINARY_DIR}/llvm)
file(MAKE_DIRECTORY ${TOOLS_PREFIX}/bin)
file(GLOB linked RELATIVE ${LLVM_PREFIX} ${LLVM_PREFIX}/* ${LLVM_PREFIX}/bin/*)
list(REMOVE_ITEM linked bin bin/clang bin/opt)
foreach(name ${linked})
  file(CREATE_LINK ${LLVM_PREFIX}/${name} ${TOOLS_PREFIX}/${name} SYMBOLIC)
endforeach()
foreach(TOOL clang opt)
  configure_file(${CMAKE_CURRENT_LIST_DIR}/preload.in ${TOOLS_PREFIX}/bin/${TOOL} @ONLY)
endforeach()

# `scripts/build unit-tests` also leaves one libFuzzer program for each test/fuzz/*_fuzzer.c in test/. They get
# their own copy of the readers, which reports coverage.
file(GLOB reader_sources CONFIGURE_DEPENDS plugin/program/options/*.c plugin/program/contracts/*.c plugin/support/*.c)
add_library(readers OBJECT EXCLUDE_FROM_ALL ${reader_sources} test/fuzz/input.c)
target_compile_options(readers PUBLIC -fsanitize=fuzzer-no-link)
target_link_libraries(readers PUBLIC core)
file(GLOB fuzzers CONFIGURE_DEPENDS test/fuzz/*_fuzzer.c)
foreach(source ${fuzzers})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} EXCLUDE_FROM_ALL ${source})
  target_link_libraries(${name} PRIVATE readers)
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY test)
  add_dependencies(unit-tests ${name})
endforeach()
