#pragma once

// The library is header-only unless SWARMPLAN_COMPILED is defined, which linking one of the
// `_compiled` targets does. Then the larger functions are only declared, and their definitions are
// seen by the one file of src/ that names itself by a SWARMPLAN_SOURCE_ macro.

#ifdef SWARMPLAN_COMPILED
#define SWARMPLAN_INLINE
#else
#define SWARMPLAN_INLINE inline
#endif

// Stands before the instantiations for `PointProblem` that the compiled core holds.
#ifdef SWARMPLAN_SOURCE_CORE
#define SWARMPLAN_INSTANTIATION template
#else
#define SWARMPLAN_INSTANTIATION extern template
#endif
