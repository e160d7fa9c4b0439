# Writes the table that library.h declares. A change to a YAML file makes the build configure again.
file(GLOB contract_files CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/library/*.yaml)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${contract_files})

set(rows "")
foreach(path ${contract_files})
  get_filename_component(name ${path} NAME)
  file(SIZE ${path} size)
  file(READ ${path} digits HEX)
  string(REGEX REPLACE ".." "\\\\x\\0" bytes "${digits}")
  string(APPEND rows "    {\"${name}\", {\"${bytes}\", ${size}}},\n")
endforeach()

set(CONTRACT_LIBRARY_SOURCE ${PROJECT_BINARY_DIR}/contract_library.c)
file(CONFIGURE OUTPUT ${CONTRACT_LIBRARY_SOURCE} @ONLY CONTENT
     "#include \"plugin/program/contracts/library.h\"\n\nconst LibraryFile LIBRARY_FILES[] = {\n@rows@    {0},\n};\n")
