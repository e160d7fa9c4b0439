# ThreadSanitizer cannot share a program with AddressSanitizer, so it gets its own copy of the command.
get_target_property(core_sources core SOURCES)
add_executable(ai-check-threads EXCLUDE_FROM_ALL ${DOMAIN_SOURCES} ${core_sources} ${DRIVER_SOURCES}
               ${CLANG_FLAGS_SOURCE})
target_include_directories(ai-check-threads SYSTEM PRIVATE ${LLVM_PREFIX}/include)
target_compile_definitions(ai-check-threads PRIVATE $<TARGET_PROPERTY:ai-check,COMPILE_DEFINITIONS>)
target_compile_options(ai-check-threads PRIVATE -fsanitize=thread -O0 -gline-tables-only)
target_link_options(ai-check-threads PRIVATE -fsanitize=thread)
target_link_libraries(ai-check-threads PRIVATE m ${GMP_LIBRARY} ${YAML_LIBRARY} ${JANSSON_LIBRARY} ${LLVM_LIBRARY}
                      ${MD_LIBRARY} ${Z3_LIBRARY} Threads::Threads ${CMAKE_DL_LIBS})
add_dependencies(ai-check-threads ai-check)
add_dependencies(unit-tests ai-check-threads)
