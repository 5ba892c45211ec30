#define MIN_INT (-2147483647 - 1)
#define MAX_INT 2147483647
#define require(condition, property, label) if :: (condition) :: else -> violate(property); goto label fi
#define assume(condition, label) if :: (condition) :: else -> goto label fi

#ifdef LIVENESS
byte served; /* the tid, plus one, of the thread that was just served */
#define serve(who) served = who
#define violate(property) skip
#define MAY_STAY true
#else
#define serve(who) skip
#define violate(property) assert(property)
#define MAY_STAY false
#endif
