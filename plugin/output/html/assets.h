// The files in assets/, which assets.cmake builds into the library.
#ifndef AI_PLUGIN_OUTPUT_HTML_ASSETS_H
#define AI_PLUGIN_OUTPUT_HTML_ASSETS_H

extern const char REPORT_HTML[], REPORT_CSS[], REPORT_JS[];

#endif
