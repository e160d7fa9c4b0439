// The files of assets/.
#ifndef AI_PLUGIN_OUTPUT_HTML_ASSETS_H
#define AI_PLUGIN_OUTPUT_HTML_ASSETS_H

#include "plugin/support/embedded.h"

// In the order in which CMakeLists.txt lists them.
enum { ASSET_HTML, ASSET_CSS, ASSET_JS };
extern const EmbeddedFile REPORT_ASSETS[];

#endif
