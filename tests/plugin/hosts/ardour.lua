-- Run by ardour.sh, in Ardour's Lua session, with a scratch folder as argument.

io.stdout:setvbuf("line")
local folder = arg[1]

-- The dummy backend's fifth input is a 1 kHz sine at -18 dBFS.
local INPUT = "system:capture_5"
local AMPLITUDE = 10 ^ (-18 / 20)
local WAV_EXPORT = "75969a1c-3133-4694-864b-a1fa50e43348"

local function db(ratio)
  return 20 * math.log(ratio, 10)
end

-- x + a·x² gives a sine of peak A a second harmonic of a·A²/2.
local WARMER_DB = db(0.1 * AMPLITUDE / 2)
local SAVED_DB = db(0.00004 * AMPLITUDE * 10 ^ (6 / 20) / 2)

-- The ETAP example's harmonics, from the expansions of cos³ and cos⁵.
local C1, C3, C5 = 1.4214, -0.7409, 0.3313
local ETAP_DB = db(math.sqrt((C3 / 4 + 5 * C5 / 16) ^ 2 + (C5 / 16) ^ 2)
  / (C1 + 3 * C3 / 4 + 5 * C5 / 8))

local function wait_for(what, condition)
  for _ = 1, 900 do
    if condition() then
      return
    end
    sleep(0.1)
  end
  error("gave up waiting for " .. what)
end

local function start_backend()
  local backend = AudioEngine:set_backend("None (Dummy)", "", "")
  assert(not backend:isnil(), "no dummy backend")
  backend:set_device_name("Sine Wave 1K, 1/3 Oct")
  backend:set_buffer_size(256)
end

-- A plugin on a track, with its controls by symbol.
local Insert = {}
Insert.__index = Insert

local function find(track, position)
  local processor = Session:route_by_name(track):nth_plugin(position)
  assert(not processor:isnil(), "no plugin on " .. track)
  local insert = processor:to_insert()
  local self = { name = track .. "/" .. processor:name(), insert = insert,
                 plugin = insert:plugin(0), numbers = {}, inputs = {} }

  local index, number = 0, 0
  local kind = self.plugin:unique_id():match("%a+$")
  for symbol in os.getenv("SYMBOLS_" .. kind):gmatch("%S+") do
    if self.plugin:parameter_is_control(index) then
      self.numbers[symbol] = number
      self.inputs[symbol] = self.plugin:parameter_is_input(index) or nil
      number = number + 1
    end
    index = index + 1
  end
  return setmetatable(self, Insert)
end

function Insert:get(symbol)
  return (ARDOUR.LuaAPI.get_plugin_insert_param(self.insert, self.numbers[symbol], false))
end

function Insert:set(symbol, value)
  assert(ARDOUR.LuaAPI.set_plugin_insert_param(self.insert, self.numbers[symbol], value))
  wait_for(symbol, function() return self:get(symbol) == value end)
end

function Insert:load(label)
  local preset = self.plugin:preset_by_label(label)
  assert(preset and preset.valid, "Ardour does not list " .. label)
  assert(self.plugin:load_preset(preset), "cannot load " .. label)
end

function Insert:expect(symbol, value, tolerance)
  local actual
  local ok = pcall(wait_for, symbol, function()
    actual = self:get(symbol)
    return math.abs(actual - value) <= tolerance
  end)
  local report = string.format("%s: %s is %.5f, expected %.5f", self.name, symbol, actual, value)
  assert(ok, report)
  print("ok: " .. report)
end

function Insert:expect_thd(thd_db)
  self:expect("meas_thd_db", thd_db, 0.01)
  self:expect("locked", 1, 0)
  if self.numbers.pred_thd_db then
    self:expect("pred_thd_db", thd_db, 0.01)
  end
end

local function add_track(name, channels, kinds)
  local track = Session:new_audio_track(channels, channels, nil, 1, name,
    ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal, true):front()
  for channel = 0, channels - 1 do
    assert(track:input():audio(channel):connect(INPUT) == 0, "cannot connect " .. name)
  end
  track:monitoring_control():set_value(1, PBD.GroupControlDisposition.NoGroup)
  for _, kind in ipairs(kinds) do
    local processor = ARDOUR.LuaAPI.new_plugin(Session, "urn:polyharm:" .. kind,
      ARDOUR.PluginType.LV2, "")
    assert(not processor:isnil(), "cannot load " .. kind)
    assert(track:add_processor_by_index(processor, -1, nil, true) == 0)
  end
end

local function check_readings()
  find("warm", 0):expect_thd(WARMER_DB)
  find("warm", 1):expect_thd(WARMER_DB)
  find("warm", 1):expect("meas_freq", 1000, 0.001)
  find("bench", 0):expect_thd(ETAP_DB)
  find("saved", 0):expect("pred_thd_db", SAVED_DB, 0.01)
end

local function check_latency(track)
  local shaper = find(track, 0)
  local frames = shaper:get("latency")
  assert(frames > 0 and shaper.insert:signal_latency() == frames, "wrong latency")
  wait_for("the track's latency", function()
    return Session:route_by_name(track):signal_latency() == frames
  end)
  print(string.format("ok: %s: latency %d", shaper.name, frames))
  return frames
end

-- Ardour's own bypass button must drive `enabled`, and keep the latency.
local function check_bypass()
  local shaper, meter, frames = find("warm", 0), find("warm", 1), check_latency("warm")
  shaper.insert:enable(false)
  shaper:expect("enabled", 0, 0)
  wait_for("a clean tone", function()
    return meter:get("locked") == 1 and meter:get("meas_thd_db") < -110
  end)
  assert(check_latency("warm") == frames, "bypass changed the latency")
  shaper.insert:enable(true)
  shaper:expect("enabled", 1, 0)
end

local function save_preset()
  add_track("own", 1, { "mono" })
  local shaper = find("own", 0)
  shaper:set("c3", -0.25)
  assert(shaper.plugin:save_preset("Made in Ardour").valid, "cannot save a preset")
  assert(shaper.plugin:save_preset("Designed").valid, "cannot save over the command's preset")
  shaper.plugin:remove_preset("Unwanted")
  shaper.plugin:remove_preset("Upgraded")
end

local function all_inputs()
  local values = {}
  for _, place in ipairs({ { "warm", 0 }, { "warm", 1 }, { "bench", 0 }, { "saved", 0 } }) do
    local insert = find(place[1], place[2])
    for symbol in pairs(insert.inputs) do
      values[insert.name .. "/" .. symbol] = insert:get(symbol)
    end
  end
  return values
end

local function export_bench()
  for _, track in ipairs({ "warm", "saved", "own" }) do
    Session:route_by_name(track):output():disconnect_all(nil)
  end
  local export = Session:simple_export()
  assert(export:set_preset(WAV_EXPORT), "no WAV export preset")
  export:set_folder(folder .. "/export")
  export:set_range(0, 96000)
  assert(export:run_export(), "the export failed")
end

-- The session that version 0.2 saved. The readings of its track "path" are the
-- ones that 0.2 gave.
local function check_released_session()
  start_backend()
  assert(load_session(folder .. "/released", "session"), "cannot open the session of 0.2")
  find("warm", 0):expect_thd(WARMER_DB)
  find("warm", 1):expect_thd(WARMER_DB)
  find("warm", 1):expect("fundamental", 1000, 0)
  find("bench", 0):expect_thd(ETAP_DB)
  assert(check_latency("bench") == 99, "the latency has changed")

  local shaper = find("path", 0)
  for symbol, value in pairs({ drive = 12, c2 = 0.125, c3 = -0.25, oversampling = 4,
      filter = 1, filter_order = 3, filter_freq = 2500, dc_block = 0, mix = 0.75,
      gain = -2.5, channel = 1 }) do
    shaper:expect(symbol, value, 0)
  end
  shaper:expect_thd(-30.8383)
  shaper:expect("meas_h1", -10.9115, 0.001)

  -- Ardour stores automation under a port's index, and not its symbol.
  local _, events = ARDOUR.LuaAPI.plugin_automation(shaper.insert, shaper.numbers.drive)
  assert(events:size() == 2, "Drive has lost its automation")
end

local function main()
  check_released_session()
  collectgarbage()
  close_session()

  start_backend()
  ARDOUR.config():set_input_auto_connect(ARDOUR.AutoConnectOption.ManualConnect)
  assert(create_session(folder .. "/session", "check", 48000), "no session")
  add_track("warm", 1, { "mono", "meter" })
  add_track("bench", 2, { "stereo" })
  add_track("saved", 1, { "mono" })
  find("warm", 0):load("Warmer")
  find("warm", 1):set("fundamental", 1000)
  find("bench", 0):load("Workbench: ETAP example")
  find("bench", 0):set("channel", 1)
  find("saved", 0):load(os.getenv("SAVED_NAME"))

  check_readings()
  check_latency("bench")
  check_bypass()
  save_preset()

  local before = all_inputs()
  assert(Session:save_state("", false, false, false, false, false) == 0, "cannot save")
  collectgarbage()
  close_session()

  start_backend()
  assert(load_session(folder .. "/session", "check"), "cannot reload")
  check_readings()
  local after = all_inputs()
  for name, value in pairs(before) do
    assert(after[name] == value, name .. " changed on reload")
  end
  export_bench()
end

local ok, problem = pcall(main)
print(ok and "RESULT ok" or "RESULT failed: " .. tostring(problem))
collectgarbage()
close_session()
