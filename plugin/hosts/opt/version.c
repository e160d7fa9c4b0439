#include "plugin/hosts/opt/version.h"

#include <dlfcn.h>

unsigned loaded_llvm_version(void) {
    typedef void GetVersion(unsigned *major, unsigned *minor, unsigned *patch);
    GetVersion *get_version = (GetVersion *)dlsym(RTLD_DEFAULT, "LLVMGetVersion");
    unsigned major = 0, minor, patch;
    if (get_version)
        get_version(&major, &minor, &patch);
    return major;
}
