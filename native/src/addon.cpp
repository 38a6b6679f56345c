#include "bind-denoising.h"
#include "bind-matching.h"
#include "bind-sampling.h"

namespace {

using namespace earbar;

template <void (*kernel)(Arguments&, const Workers&)>
void call(const Napi::CallbackInfo& given) {
  Arguments take(given);
  try {
    kernel(take, take.workers());
  } catch (const Napi::Error&) {
    throw;
  } catch (const std::exception& failure) {
    const std::string cause = failure.what();
    throw Napi::Error::New(given.Env(), "Memory or threads ran out (" + cause + "). Close other programs, or use fewer threads.");
  }
}

Napi::Object initialise(Napi::Env env, Napi::Object exports) {
  env.SetInstanceData(new Team());
  const std::pair<const char*, void (*)(const Napi::CallbackInfo&)> kernels[] = {
      {"modeFilter", call<bound::modeFilter>},
      {"placePoints", call<bound::placePoints>},
      {"movePoints", call<bound::movePoints>},
      {"shiftPoints", call<bound::shiftPoints>},
      {"sampleLinear", call<bound::sampleValues<sampleLinear>>},
      {"sampleSpline", call<bound::sampleValues<sampleSpline>>},
      {"sampleNearest", call<bound::sampleNearest>},
      {"sampleLabels", call<bound::sampleLabels>},
      {"fitSpline", call<bound::fitSpline>},
      {"filterByTaps", call<bound::filterByTaps>},
      {"blur", call<bound::blur>},
      {"nonLocalMeans", call<bound::nonLocalMeans>},
      {"pullImage", call<bound::pullImage>},
      {"sumMoments", call<bound::sumMoments>},
      {"correlate", call<bound::correlate>},
      {"countPairs", call<bound::countPairs>},
      {"inform", call<bound::inform>},
      {"weighForces", call<bound::weighForces>},
      {"findPatterns", call<bound::findPatterns>},
      {"stepShifts", call<bound::stepShifts>},
      {"determinants", call<bound::determinants>},
      {"invertShifts", call<bound::invertShifts>},
  };
  for (const auto& [name, function] : kernels) exports[name] = Napi::Function::New(env, function, name);
  exports["usesAvx2"] = Napi::Boolean::New(env, usesAvx2());
  return exports;
}

}  // namespace

NODE_API_MODULE(earbar, initialise)
