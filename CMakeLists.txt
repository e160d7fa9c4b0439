cmake_minimum_required(VERSION 3.20)

set(AI_LLVM_VERSION 19 CACHE STRING "The major version of the Clang and LLVM that load the plugin")
# The checks are read from the shape of Clang's IR, so an untested version could lose some unnoticed.
if(NOT AI_LLVM_VERSION MATCHES "^(19|22)$")
  message(FATAL_ERROR "AI_LLVM_VERSION must be 19 or 22, not '${AI_LLVM_VERSION}'")
endif()
if(NOT CMAKE_C_COMPILER)
  set(CMAKE_C_COMPILER clang-${AI_LLVM_VERSION})
endif()
if(NOT CMAKE_CXX_COMPILER)
  set(CMAKE_CXX_COMPILER clang++-${AI_LLVM_VERSION})
endif()
option(AI_SANITIZE "Build under AddressSanitizer and UBSan, for tests" "$ENV{AI_SANITIZE}")
option(AI_LTO "Optimise across files, which makes the analysis faster and each link slower" ON)
set(AI_PPL_NUMBER double CACHE STRING "The numbers of the PPL octagons that octagon-speed is held against")
set(CMAKE_BUILD_TYPE RelWithDebInfo CACHE STRING "The kind of build")

project(ai-check VERSION 0.1.0 LANGUAGES C CXX)

set(CMAKE_C_STANDARD 11)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)

add_compile_options(-Wall -Wextra -Werror)
add_compile_definitions(_GNU_SOURCE)
include_directories(${PROJECT_SOURCE_DIR})

find_program(LLVM_CONFIG llvm-config-${AI_LLVM_VERSION} REQUIRED)
execute_process(COMMAND ${LLVM_CONFIG} --prefix OUTPUT_VARIABLE LLVM_PREFIX
                OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_library(YAML_LIBRARY yaml REQUIRED)
find_library(JANSSON_LIBRARY jansson REQUIRED)
find_library(MD_LIBRARY md REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)
find_library(Z3_LIBRARY z3 REQUIRED)
find_package(Threads REQUIRED)
find_library(CMOCKA_LIBRARY cmocka)
find_library(PPL_LIBRARY ppl_c)

file(GLOB_RECURSE DOMAIN_SOURCES CONFIGURE_DEPENDS domains/*.c)
add_library(domains STATIC ${DOMAIN_SOURCES})
target_link_libraries(domains PUBLIC m ${GMP_LIBRARY} ${Z3_LIBRARY})

# All that the hosts share.
file(GLOB_RECURSE CORE_SOURCES CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} plugin/*.c)
list(FILTER CORE_SOURCES EXCLUDE REGEX "^plugin/hosts/(clang|command|opt)/")
add_library(core STATIC ${CORE_SOURCES})
include(plugin/support/embed.cmake)
file(GLOB CONTRACT_FILES CONFIGURE_DEPENDS plugin/program/contracts/library/*.yaml)
embed_files(core LIBRARY_FILES ${CONTRACT_FILES})
set(ASSET plugin/output/html/assets/report)
embed_files(core REPORT_ASSETS ${ASSET}.html ${ASSET}.css ${ASSET}.js)
target_include_directories(core SYSTEM PUBLIC ${LLVM_PREFIX}/include)
target_link_libraries(core PUBLIC domains ${YAML_LIBRARY} ${JANSSON_LIBRARY} ${MD_LIBRARY} Threads::Threads)
set_property(SOURCE plugin/output/sarif/sarif.c plugin/hosts/opt/pass.cpp
             PROPERTY COMPILE_DEFINITIONS AI_VERSION="${PROJECT_VERSION}")

add_custom_target(unit-tests)
# Where the command and the tests find clang and opt.
set(TOOLS_PREFIX ${LLVM_PREFIX})
if(AI_SANITIZE)
  include(test/sanitize/sanitize.cmake)
endif()

# A host links neither LLVM nor Clang: it uses the copy in the process that loads it.
function(add_host name)
  add_library(${name} MODULE ${ARGN})
  target_compile_options(${name} PRIVATE $<$<COMPILE_LANGUAGE:CXX>:-fno-exceptions -fno-rtti -g1>)
  target_link_libraries(${name} PRIVATE core ${CMAKE_DL_LIBS})
  target_link_options(${name} PRIVATE LINKER:--version-script=${PROJECT_SOURCE_DIR}/plugin/hosts/exports.map)
endfunction()

# libai.so is what users load. It uses no symbol of Clang, which opt lacks, and opens libai-clang.so in Clang.
file(GLOB PASS_SOURCES CONFIGURE_DEPENDS plugin/hosts/opt/*.c plugin/hosts/opt/*.cpp)
file(GLOB CLANG_SOURCES CONFIGURE_DEPENDS plugin/hosts/clang/*.cpp)
add_host(ai ${PASS_SOURCES} plugin/hosts/clang/loader.c)
add_host(ai-clang ${CLANG_SOURCES} plugin/hosts/clang/mark.c)
add_dependencies(ai ai-clang)
# It must load into another version of LLVM, which lacks some of its functions, in order to say so.
target_link_options(ai PRIVATE LINKER:-z,lazy)

# The command finds libai.so, libai-audit.a and include/ai.h beside itself.
find_library(LLVM_LIBRARY LLVM-${AI_LLVM_VERSION} HINTS ${LLVM_PREFIX}/lib REQUIRED)
file(GLOB DRIVER_SOURCES CONFIGURE_DEPENDS plugin/hosts/command/*.c)
include(plugin/hosts/command/clang_flags.cmake)
add_executable(ai-check ${SANITIZER_SOURCE} ${DRIVER_SOURCES} ${CLANG_FLAGS_SOURCE})
target_compile_definitions(ai-check PRIVATE AI_VERSION="${PROJECT_VERSION}" AI_CLANG="${TOOLS_PREFIX}/bin/clang")
target_link_libraries(ai-check PRIVATE core ${LLVM_LIBRARY})
add_dependencies(ai-check ai)
configure_file(runtime/ai.h include/ai.h COPYONLY)
configure_file(plugin/hosts/command/ai-gcc.h include/ai-gcc.h COPYONLY)

if(AI_SANITIZE)
  include(test/sanitize/threads.cmake)
elseif(AI_LTO)
  set_target_properties(domains core ai ai-clang ai-check PROPERTIES INTERPROCEDURAL_OPTIMIZATION ON)
  # The three products share most of their code, and so the cache.
  target_link_options(domains PUBLIC -flto=thin LINKER:-plugin-opt=cache-dir=${PROJECT_BINARY_DIR}/lto-cache)
endif()

# What `ai-check audit` links into programs, which know nothing of this build's sanitizers.
file(GLOB AUDIT_SOURCES CONFIGURE_DEPENDS runtime/audit/*.c)
add_library(ai-audit STATIC ${AUDIT_SOURCES})
target_compile_options(ai-audit PRIVATE -fno-sanitize=all -fno-builtin)
add_dependencies(ai-check ai-audit)

# `scripts/build unit-tests` leaves one program for each test/*/*_test.c in the build folder's test/.
if(CMOCKA_LIBRARY)
  file(GLOB UNIT_TESTS CONFIGURE_DEPENDS test/domains/*_test.c)
  file(GLOB TEST_SUPPORT CONFIGURE_DEPENDS test/domains/*.c)
  list(FILTER TEST_SUPPORT EXCLUDE REGEX "_test\\.c$")
  if(NOT PPL_LIBRARY)
    list(FILTER UNIT_TESTS EXCLUDE REGEX "/oracle_test\\.c$")
  endif()
  foreach(source ${UNIT_TESTS})
    get_filename_component(name ${source} NAME_WE)
    add_executable(${name} EXCLUDE_FROM_ALL ${source} ${TEST_SUPPORT})
    target_link_libraries(${name} PRIVATE domains ${CMOCKA_LIBRARY})
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY test)
    add_dependencies(unit-tests ${name})
  endforeach()
  file(GLOB STATE_TESTS CONFIGURE_DEPENDS test/state/*_test.c test/program/*_test.c)
  file(GLOB STATE_SUPPORT CONFIGURE_DEPENDS test/state/*.c)
  list(FILTER STATE_SUPPORT EXCLUDE REGEX "_test\\.c$")
  foreach(source ${STATE_TESTS})
    get_filename_component(name ${source} NAME_WE)
    add_executable(${name} EXCLUDE_FROM_ALL ${source} ${STATE_SUPPORT})
    target_link_libraries(${name} PRIVATE core ${LLVM_LIBRARY} ${CMOCKA_LIBRARY})
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY test)
    add_dependencies(unit-tests ${name})
  endforeach()
  # PPL is under the GPL: nothing else may link it.
  if(TARGET oracle_test)
    target_sources(oracle_test PRIVATE test/domains/oracle/oracle.c)
    target_link_libraries(oracle_test PRIVATE ${PPL_LIBRARY})
    add_executable(octagon-speed EXCLUDE_FROM_ALL test/domains/speed/octagons.c test/domains/speed/peer.c
                                                  ${TEST_SUPPORT})
    target_compile_definitions(octagon-speed PRIVATE PEER_NUMBER=${AI_PPL_NUMBER})
    target_link_libraries(octagon-speed PRIVATE domains ${CMOCKA_LIBRARY} ${PPL_LIBRARY})
  endif()
endif()

file(CONFIGURE OUTPUT llvm-prefix CONTENT "${TOOLS_PREFIX}")
file(CONFIGURE OUTPUT llvm-version CONTENT "${AI_LLVM_VERSION}")

include(scripts/packaging/install.cmake)
install(FILES plugin/hosts/command/ai-gcc.h DESTINATION ${HOME_FOLDER}/include)
