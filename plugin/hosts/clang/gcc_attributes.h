// Reads from the source's text the attributes of a function that Clang does not know and drops.
#ifndef AI_PLUGIN_HOSTS_CLANG_GCC_ATTRIBUTES_H
#define AI_PLUGIN_HOSTS_CLANG_GCC_ATTRIBUTES_H

#include <clang/AST/Decl.h>
#include <clang/Lex/Preprocessor.h>

// Words lack the underscores of a spelling like `__access__`.
struct WrittenAttribute {
    std::string name;
    std::vector<std::string> arguments; // each is empty unless it is one word or number
};

// Those in `__attribute__` on this very declaration. Teaching them to Clang would change what
// `__has_attribute` says in the user's build. It misses those in macros that paste tokens, and all after a
// preprocessor line.
std::vector<WrittenAttribute> written_attributes(clang::Preprocessor &preprocessor,
                                                 const clang::FunctionDecl &function);

#endif
