// The fuzz target, which the ordinary tests also run on seeded input.

#ifndef PH_TESTS_CORE_TEXT_FUZZ_TEXT_H
#define PH_TESTS_CORE_TEXT_FUZZ_TEXT_H

#include <stddef.h>
#include <stdint.h>

/// Aborts if a parser breaks its contract on this text. Returns 0.
int
LLVMFuzzerTestOneInput(const uint8_t* data, size_t size);

#endif
