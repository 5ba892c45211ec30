proctype observer() {
end:
#ifdef LIVENESS
  /* It also keeps a run going that has ended. */
  do :: served = 0 od
#else
  do :: atomic { timeout && !FINAL && !STOPPED -> violate(deadlock_free) } od
#endif
}
