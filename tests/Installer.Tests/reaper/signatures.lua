-- What reaper_plugin_functions.h (justinfrankel/reaper-sdk, Reaper 7.78) documents of the calls that the actions make.
-- Lua passes no buffer sizes, and gets a function's "Out" arguments as further results.
local signatures = {}

signatures.arguments = {
  AddMediaItemToTrack = "track",
  ColorToNative = "int int int",
  CountAutomationItems = "envelope",
  CountEnvelopePoints = "envelope",
  CountSelectedMediaItems = "project",
  CountSelectedTracks = "project",
  CountTrackEnvelopes = "track",
  CountTrackMediaItems = "track",
  CountTracks = "project",
  CreateTrackSend = "track track",
  DeleteTrack = "track",
  EnumerateFiles = "string int",
  ExecProcess = "string int",
  GetActiveTake = "item",
  GetAppVersion = "",
  GetAudioDeviceInfo = "string",
  GetEnvelopePoint = "envelope int",
  GetEnvelopeScalingMode = "envelope",
  GetItemStateChunk = "item string boolean",
  GetMasterMuteSoloFlags = "",
  GetMasterTrack = "project",
  GetMediaItemTakeInfo_Value = "take string",
  GetMediaItemTake_Source = "take",
  GetMediaItem_Track = "item",
  GetMediaSourceFileName = "source",
  GetMediaSourceParent = "source",
  GetMediaSourceSampleRate = "source",
  GetMediaTrackInfo_Value = "track string",
  GetOS = "",
  GetParentTrack = "track",
  GetProjectPathEx = "project",
  GetResourcePath = "",
  GetSelectedMediaItem = "project int",
  GetSelectedTrack = "project int",
  GetSetEnvelopeInfo_String = "envelope string string boolean",
  GetSetMediaItemTakeInfo_String = "take string string boolean",
  GetSetMediaTrackInfo_String = "track string string boolean",
  GetSetProjectInfo = "project string number boolean",
  GetSetProjectInfo_String = "project string string boolean",
  GetTrack = "project int",
  GetTrackEnvelopeByChunkName = "track string",
  GetTrackMediaItem = "track int",
  GetTrackName = "track",
  GetTrackNumSends = "track int",
  GetTrackSendInfo_Value = "track int int string",
  InsertTrackAtIndex = "int boolean",
  Master_GetPlayRate = "project",
  PCM_Source_BuildPeaks = "source int",
  PCM_Source_CreateFromFile = "string",
  PreventUIRefresh = "int",
  RemoveTrackSend = "track int int",
  ScaleFromEnvelopeMode = "int number",
  SetItemStateChunk = "item string boolean",
  SetMediaItemInfo_Value = "item string number",
  SetMediaItemTake_Source = "take source",
  SetMediaTrackInfo_Value = "track string number",
  SetTrackColor = "track int",
  SetTrackSendInfo_Value = "track int int string number",
  ShowMessageBox = "string string int",
  TrackFX_AddByName = "track string boolean int",
  TrackFX_CopyToTrack = "track int track int boolean",
  TrackFX_GetCount = "track",
  TrackFX_GetEnabled = "track int",
  TrackFX_GetFormattedParamValue = "track int int",
  TrackFX_GetIOSize = "track int",
  TrackFX_GetNamedConfigParm = "track int string",
  TrackFX_GetNumParams = "track int",
  TrackFX_GetOffline = "track int",
  TrackFX_GetParam = "track int int",
  TrackFX_GetParamFromIdent = "track int string",
  TrackFX_GetParamName = "track int int",
  TrackFX_GetPinMappings = "track int int int",
  TrackFX_SetNamedConfigParm = "track int string string",
  TrackFX_SetPinMappings = "track int int int int int",
  TrackFX_SetPreset = "track int string",
  TrackList_AdjustWindows = "boolean",
  Undo_BeginBlock2 = "project",
  Undo_EndBlock2 = "project string int",
  file_exists = "string",
  genGuid = "string",
}

local function whole(least, most, step)
  return function(value) return value >= least and value <= most and (value - least) % (step or 1) == 0 end
end

local function real(least, most)
  return function(value) return value >= least and value <= most end
end

local switch = whole(0, 1)

-- Each writable key has a test of its values.
signatures.track_values = {
  B_MAINSEND = switch, B_MUTE = switch, B_PHASE = switch, I_FXEN = switch, I_NCHAN = whole(2, 128, 2),
  C_MAINSEND_OFFS = whole(0, 127), C_MAINSEND_NCH = whole(0, 128), I_FOLDERDEPTH = whole(-1000, 1),
  D_VOL = real(0, math.huge), D_PAN = real(-1, 1), D_WIDTH = real(-1, 1), D_PANLAW = real(-1, 2),
  I_VUMODE = whole(0, 63),
}

signatures.send_values = {
  B_MUTE = switch, B_PHASE = switch, B_MONO = switch,
  D_VOL = real(0, math.huge), D_PAN = real(-1, 1), D_PANLAW = real(-1, 2),
  I_SENDMODE = whole(0, 3), I_SRCCHAN = whole(-1, 126), I_DSTCHAN = whole(0, 126), I_MIDIFLAGS = whole(0, 1 << 30),
}

return signatures
