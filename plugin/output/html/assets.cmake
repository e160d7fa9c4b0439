# Writes the texts that assets.h declares. A change to an asset makes the build configure again.
set(definitions "")
foreach(extension html css js)
  set(path ${CMAKE_CURRENT_LIST_DIR}/assets/report.${extension})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
  string(TOUPPER ${extension} name)
  file(READ ${path} digits HEX)
  string(REGEX REPLACE ".." "\\\\x\\0" bytes "${digits}")
  string(APPEND definitions "const char REPORT_${name}[] = \"${bytes}\";\n")
endforeach()

set(HTML_ASSETS_SOURCE ${PROJECT_BINARY_DIR}/html_assets.c)
file(CONFIGURE OUTPUT ${HTML_ASSETS_SOURCE} @ONLY CONTENT "#include \"plugin/output/html/assets.h\"\n\n@definitions@")
