# Adds to the target a table of EmbeddedFile, with a row for each file and then an empty one.
# A change to one of the files makes the build configure again.
function(embed_files target table)
  set(rows "")
  foreach(path ${ARGN})
    get_filename_component(path ${path} ABSOLUTE)
    get_filename_component(name ${path} NAME)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
    file(SIZE ${path} size)
    file(READ ${path} digits HEX)
    string(REGEX REPLACE ".." "\\\\x\\0" bytes "${digits}")
    string(APPEND rows "    {\"${name}\", {\"${bytes}\", ${size}}},\n")
  endforeach()
  string(TOLOWER ${table}.c source)
  file(CONFIGURE OUTPUT ${source} @ONLY CONTENT
       "#include \"plugin/support/embedded.h\"\n\nconst EmbeddedFile @table@[] = {\n@rows@    {0},\n};\n")
  target_sources(${target} PRIVATE ${PROJECT_BINARY_DIR}/${source})
endfunction()
