// What each kind of device provides. Only this folder includes it.

#ifndef PH_CLI_DEVICE_KIND_H
#define PH_CLI_DEVICE_KIND_H

#include "cli/device/device.h"

#include <stdbool.h>
#include <stddef.h>

/// One run of a device. Both buffers hold `frames + tail_frames` samples.
typedef struct {
  const float* signal; ///< Its tail is silent
  float* reply;        ///< Zeros, to be filled
  size_t frames;
  size_t tail_frames;
} CliExchange;

struct CliDevice {
  CliDeviceInfo info; ///< Its name is `name`
  char* name;         ///< Freed with the device
  int channel;        ///< The output to use, from 1
  void* state;

  /// Returns false after an error.
  bool (*run)(const CliDevice* device, const CliExchange* exchange);
  void (*close)(void* state);
};

// Each of these gets a device with its rate and its channel, and sets the rest.
// The device is closed even if they return false.

bool
cli_lv2_open(CliDevice* device, const CliArgs* args);

bool
cli_program_open(CliDevice* device, const char* command);

bool
cli_jack_open(CliDevice* device, const char* ports);

#endif
