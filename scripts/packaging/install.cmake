# `cmake --install` and the Debian package.
include(GNUInstallDirs)

set(MANUAL ${PROJECT_BINARY_DIR}/ai-check.1)
add_custom_command(
  OUTPUT ${MANUAL} ${MANUAL}.gz
  COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:ai-check> -DVERSION=${PROJECT_VERSION}
          -DLLVM_VERSION=${AI_LLVM_VERSION} -DOUTPUT=${MANUAL} -P ${CMAKE_CURRENT_LIST_DIR}/manual.cmake
  DEPENDS ai-check ${CMAKE_CURRENT_LIST_DIR}/manual.cmake ${CMAKE_CURRENT_LIST_DIR}/ai-check.1.in
  VERBATIM)
add_custom_target(manual ALL DEPENDS ${MANUAL}.gz)

# The parts lie together as in the build folder, so they find each other in the same way under any prefix.
set(HOME_FOLDER ${CMAKE_INSTALL_LIBDIR}/ai-check)
install(TARGETS ai-check ai ai-clang ai-audit DESTINATION ${HOME_FOLDER})
install(FILES runtime/ai.h DESTINATION ${HOME_FOLDER}/include)

# Relative links lead to them from where the shell, the loader and the compiler look.
function(install_link part folder_kind)
  get_filename_component(name ${part} NAME)
  file(RELATIVE_PATH target ${CMAKE_INSTALL_FULL_${folder_kind}} ${CMAKE_INSTALL_FULL_LIBDIR}/ai-check/${part})
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/links)
  file(CREATE_LINK ${target} ${PROJECT_BINARY_DIR}/links/${name} SYMBOLIC)
  install(FILES ${PROJECT_BINARY_DIR}/links/${name} DESTINATION ${CMAKE_INSTALL_${folder_kind}})
endfunction()
install_link(ai-check BINDIR)
install_link(libai.so LIBDIR)
install_link(include/ai.h INCLUDEDIR)

install(FILES ${MANUAL}.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES README.md ${CMAKE_CURRENT_LIST_DIR}/copyright DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(CODE "set(LIBRARY_FOLDER \"${CMAKE_INSTALL_LIBDIR}\")")
install(SCRIPT ${CMAKE_CURRENT_LIST_DIR}/loader_cache.cmake)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The ai-check project")
set(CPACK_PACKAGE_VENDOR "The ai-check project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "sound verifier for C that runs inside Clang")
set(CPACK_PACKAGE_DESCRIPTION
    "Proves each array access, division, shift, signed operation and assertion
safe, or reports it. Contains a plugin for Clang and opt ${AI_LLVM_VERSION}, and a command.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION devel)
# No file links Clang, so dpkg-shlibdeps finds only the other dependencies.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS clang-${AI_LLVM_VERSION})
set(CPACK_DEBIAN_PACKAGE_SUGGESTS llvm-${AI_LLVM_VERSION})
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_LIST_DIR}/triggers)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)
