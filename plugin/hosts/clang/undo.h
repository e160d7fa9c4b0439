// Reverts changes to the compiler's state, which a later plugin may still read.
#ifndef AI_PLUGIN_HOSTS_CLANG_UNDO_H
#define AI_PLUGIN_HOSTS_CLANG_UNDO_H

#include <functional>
#include <llvm/ADT/STLExtras.h>
#include <vector>

class Undo {
    std::vector<std::function<void()>> steps;

  public:
    void add(std::function<void()> step) {
        steps.push_back(std::move(step));
    }

    ~Undo() {
        for (const auto &step : llvm::reverse(steps))
            step();
    }
};

#endif
