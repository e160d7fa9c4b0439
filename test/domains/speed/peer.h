// Octagons of the Parma Polyhedra Library, as a baseline. It is under the GPL, so only tests link it.
#ifndef AI_TEST_DOMAINS_SPEED_PEER_H
#define AI_TEST_DOMAINS_SPEED_PEER_H

#include "domains/linear.h"

#include <stddef.h>

typedef struct Peer Peer;
typedef struct PeerForm PeerForm;

const char *peer_name(void);
PeerForm *peer_form(const Linear *form);
void peer_form_destroy(PeerForm *form);

// Not closed. Each form is at most 0.
Peer *peer_create(size_t dimension_count, const Linear *forms, size_t count);
void peer_destroy(Peer *peer);
// These leave their operands alone, and return a closed octagon.
Peer *peer_closed(const Peer *peer);
Peer *peer_joined(const Peer *a, const Peer *b);
Peer *peer_assigned(const Peer *peer, Dimension target, const PeerForm *value);
// INTEGER_MAX if there is none.
Integer peer_maximum(const Peer *peer, const Linear *form);

#endif
