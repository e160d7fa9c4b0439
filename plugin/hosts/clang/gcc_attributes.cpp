#include "plugin/hosts/clang/gcc_attributes.h"

#include <clang/Basic/CharInfo.h>
#include <clang/Lex/Lexer.h>

using namespace clang;

namespace {

using Words = std::vector<std::string>; // the spellings of tokens

constexpr size_t MOST_WORDS = 4096;

int depth_change(StringRef word) {
    return int(word == "(") - int(word == ")");
}

// Splits what the parenthesis at `index` encloses at its commas, and moves `index` to the closing one.
std::vector<Words> read_arguments(const Words &words, size_t &index) {
    std::vector<Words> arguments(1);
    for (int depth = 1; ++index < words.size();) {
        depth += depth_change(words[index]);
        if (!depth)
            break;
        if (depth == 1 && words[index] == ",")
            arguments.emplace_back();
        else
            arguments.back().push_back(words[index]);
    }
    return arguments;
}

bool opens(const Words &words, size_t index) {
    return index < words.size() && words[index] == "(";
}

class MacroExpander {
    Preprocessor &preprocessor;
    SourceLocation location;
    SmallVector<const MacroInfo *> active;
    size_t steps = 0;

    const MacroInfo *macro_named(StringRef word) const {
        IdentifierInfo *name = isValidAsciiIdentifier(word) ? preprocessor.getIdentifierInfo(word) : nullptr;
        const MacroInfo *macro =
            name ? preprocessor.getMacroDefinitionAtLoc(name, location).getMacroInfo() : nullptr;
        return llvm::is_contained(active, macro) ? nullptr : macro;
    }

    Words substitute(const MacroInfo &macro, const std::vector<Words> &arguments) const {
        Words body;
        for (const Token &token : macro.tokens()) {
            int first = token.getIdentifierInfo() ? macro.getParameterNum(token.getIdentifierInfo()) : -1;
            if (first < 0) {
                body.push_back(preprocessor.getSpelling(token));
                continue;
            }
            bool takes_rest = macro.isVariadic() && unsigned(first) + 1 == macro.getNumParams();
            for (size_t i = first; i < arguments.size() && (takes_rest || i == size_t(first)); i++) {
                if (i > size_t(first))
                    body.emplace_back(",");
                llvm::append_range(body, arguments[i]);
            }
        }
        return body;
    }

  public:
    MacroExpander(Preprocessor &preprocessor, SourceLocation location)
        : preprocessor(preprocessor), location(location) {}

    void expand(const Words &words, Words &result) {
        for (size_t i = 0; i < words.size() && steps++ < MOST_WORDS; i++) {
            const MacroInfo *macro = macro_named(words[i]);
            if (!macro || (macro->isFunctionLike() && !opens(words, i + 1))) {
                result.push_back(words[i]);
                continue;
            }
            Words body = substitute(*macro, macro->isFunctionLike() ? read_arguments(words, ++i)
                                                                    : std::vector<Words>());
            active.push_back(macro);
            expand(body, result);
            active.pop_back();
        }
    }
};

// Up to the end of the declaration, or to the body.
Words read_declaration(const Preprocessor &preprocessor, SourceLocation start) {
    const SourceManager &sources = preprocessor.getSourceManager();
    auto [file, offset] = sources.getDecomposedLoc(start);
    StringRef text = sources.getBufferData(file);
    Lexer lexer(sources.getLocForStartOfFile(file), preprocessor.getLangOpts(), text.begin(),
                text.begin() + offset, text.end());
    Words words;
    for (Token token; words.size() < MOST_WORDS;) {
        lexer.LexFromRawLexer(token);
        if (token.isOneOf(tok::eof, tok::semi, tok::l_brace, tok::hash))
            break;
        words.push_back(preprocessor.getSpelling(token));
    }
    return words;
}

std::string plain_word(StringRef word) {
    return (word.size() > 4 && word.starts_with("__") && word.ends_with("__")
                ? word.drop_front(2).drop_back(2)
                : word)
        .str();
}

// `list` is `(first, second(1, 2))`.
void read_attributes(const Words &list, std::vector<WrittenAttribute> &attributes) {
    size_t index = 0;
    for (const Words &item : read_arguments(list, index)) {
        if (index = 1; !opens(item, index))
            continue;
        WrittenAttribute attribute = {plain_word(item[0]), {}};
        for (const Words &argument : read_arguments(item, index))
            attribute.arguments.push_back(argument.size() == 1 ? plain_word(argument[0]) : "");
        attributes.push_back(std::move(attribute));
    }
}

} // namespace

std::vector<WrittenAttribute> written_attributes(Preprocessor &preprocessor, const FunctionDecl &function) {
    SourceLocation start = preprocessor.getSourceManager().getExpansionLoc(function.getBeginLoc());
    if (start.isInvalid() || function.isImplicit() || !function.getIdentifier())
        return {};
    Words words;
    MacroExpander(preprocessor, start).expand(read_declaration(preprocessor, start), words);
    std::vector<WrittenAttribute> attributes;
    bool is_named = false;
    int depth = 0;
    // One declaration may have several functions, and parameters have attributes of their own.
    for (size_t i = 0; i < words.size(); i++) {
        depth += depth_change(words[i]);
        is_named |= words[i] == function.getName();
        if (!depth && (words[i] == "," || words[i] == ";" || words[i] == "{")) {
            if (is_named)
                break;
            attributes.clear();
        } else if (!depth && (words[i] == "__attribute__" || words[i] == "__attribute") &&
                   opens(words, i + 1)) {
            read_attributes(read_arguments(words, ++i)[0], attributes);
        }
    }
    return is_named ? attributes : std::vector<WrittenAttribute>();
}
