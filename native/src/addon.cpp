#include <napi.h>

#include "mode.h"

namespace {

template <typename Id>
void runModeFilter(const Napi::CallbackInfo& call) {
  auto ids = call[0].As<Napi::TypedArrayOf<Id>>();
  auto result = call[1].As<Napi::TypedArrayOf<Id>>();
  auto dims = call[2].As<Napi::Int32Array>();
  auto steps = call[3].As<Napi::Int32Array>();
  auto control = call[5].As<Napi::Int32Array>();
  const bool fits = dims.ElementLength() == 3 && control.ElementLength() == 2 &&
                    ids.ElementLength() == static_cast<size_t>(dims[0]) * dims[1] * dims[2] &&
                    result.ByteLength() == ids.ByteLength();
  if (!fits) throw Napi::RangeError::New(call.Env(), "The arrays do not fit the grid.");
  earbar::modeFilter(
      ids.Data(), result.Data(), {dims[0], dims[1], dims[2]},
      {reinterpret_cast<const earbar::Index3*>(steps.Data()), steps.ElementLength() / 3},
      call[4].As<Napi::Number>().Int32Value(), earbar::Control(control.Data()));
}

void modeFilter(const Napi::CallbackInfo& call) {
  switch (call[0].As<Napi::TypedArray>().TypedArrayType()) {
    case napi_uint8_array: return runModeFilter<uint8_t>(call);
    case napi_uint16_array: return runModeFilter<uint16_t>(call);
    case napi_uint32_array: return runModeFilter<uint32_t>(call);
    default: throw Napi::TypeError::New(call.Env(), "Labels must be unsigned integers.");
  }
}

Napi::Object initialise(Napi::Env env, Napi::Object exports) {
  exports["modeFilter"] = Napi::Function::New(env, modeFilter);
  return exports;
}

}  // namespace

NODE_API_MODULE(earbar, initialise)
