// The sizes in which audio is processed.

#ifndef PH_DSP_CHUNK_H
#define PH_DSP_CHUNK_H

/// The most channels that one engine runs.
#define PH_MAX_CHANNELS 2

/// The most frames that are processed in one pass.
#define PH_CHUNK 256U

/**
   Kernels work in whole tiles of up to this many frames. So a buffer for them
   has room for a whole chunk, and holds finite values past the frames in use.
*/
#define PH_TILE 64U

/// The alignment of the widest vector.
#define PH_ALIGN 64

#endif
