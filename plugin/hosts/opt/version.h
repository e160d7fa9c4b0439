// The LLVM of the process that loaded libai.so, which need not be the one that it was built for.
#ifndef AI_PLUGIN_HOSTS_OPT_VERSION_H
#define AI_PLUGIN_HOSTS_OPT_VERSION_H

// The major version; 0 if it does not tell, as before LLVM 16.
unsigned loaded_llvm_version(void);

#endif
