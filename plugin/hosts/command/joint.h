// Infers the interfaces of the files together, after each has been analysed alone.
#ifndef AI_PLUGIN_HOSTS_COMMAND_JOINT_H
#define AI_PLUGIN_HOSTS_COMMAND_JOINT_H

#include "plugin/hosts/command/group.h"

// Zero-initialise all after `keeps_interfaces`.
typedef struct {
    const BatchSetup *setup;
    unsigned jobs;
    bool keeps_interfaces;
    Results shared; // the premises of all files, and with `keeps_interfaces` their interfaces
    VECTOR(UnitGroup) groups;
    VECTOR(struct GroupTask) tasks;
} JointRun;

// Decides, before the files are analysed, which of them leave a draft.
void choose_joint_units(Arena *arena, Units units);
// Turns the drafts into final results. Returns NULL, or what is wrong.
const char *infer_jointly(Arena *arena, JointRun *run, Units units);
void release_joint_run(JointRun *run);

#endif
