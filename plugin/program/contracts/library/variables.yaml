# Apart from the functions, since this file is read at every start.
version: 1
nonnull_variables: [stdin, stdout, stderr]
