#pragma once

#include <napi.h>

#include <cmath>
#include <span>
#include <string>

#include "grid.h"
#include "pages.h"
#include "parallel.h"

namespace earbar {

template <typename T>
constexpr napi_typedarray_type ARRAY_TYPE =
    std::is_same_v<T, uint8_t>    ? napi_uint8_array
    : std::is_same_v<T, int8_t>   ? napi_int8_array
    : std::is_same_v<T, uint16_t> ? napi_uint16_array
    : std::is_same_v<T, int16_t>  ? napi_int16_array
    : std::is_same_v<T, uint32_t> ? napi_uint32_array
    : std::is_same_v<T, int32_t>  ? napi_int32_array
    : std::is_same_v<T, float>    ? napi_float32_array
                                  : napi_float64_array;

// Reads a call's arguments in order, and throws a JavaScript error for any that does not fit.
// Only numbers and typed arrays are taken, so no script runs while the pointers are held.
class Arguments {
 public:
  explicit Arguments(const Napi::CallbackInfo& call) : call_(call) {}

  void require(bool holds, const char* expected) const {
    if (holds) return;
    throw Napi::TypeError::New(call_.Env(), "Argument " + std::to_string(next_) + " must be " + expected + ".");
  }

  double number() {
    const Napi::Value value = call_[next_++];
    require(value.IsNumber(), "a number");
    return value.As<Napi::Number>().DoubleValue();
  }

  int integer(int least, int most) {
    const double value = number();
    require(value >= least && value <= most && value == std::floor(value), "a whole number in range");
    return static_cast<int>(value);
  }

  template <typename T>
  bool nextIs() const {
    return call_[next_].IsTypedArray() && call_[next_].As<Napi::TypedArray>().TypedArrayType() == ARRAY_TYPE<T>;
  }

  // Calls use(T()) for the type, among those given, that the next array has.
  template <typename... Types, typename Use>
  void withType(Use use) {
    if (((nextIs<Types>() && (use(Types()), true)) || ...)) return;
    next_++;
    require(false, "a typed array of another type");
  }

  template <typename T>
  std::span<T> array() {
    const bool fits = nextIs<T>();
    const Napi::Value value = call_[next_++];
    require(fits, "a typed array of another type");
    auto typed = value.As<Napi::TypedArrayOf<T>>();
    return {typed.Data(), typed.ElementLength()};
  }

  template <typename T>
  T* array(ptrdiff_t length) {
    const std::span<T> values = array<T>();
    require(static_cast<ptrdiff_t>(values.size()) == length, "an array that fits the grid");
    if constexpr (std::is_same_v<T, float>) preferLargePages(values);
    return values.data();
  }

  // A copy, since an index that was checked must not change if its memory is also an output's.
  std::vector<int32_t> indices(int64_t least, int64_t most) {
    const std::span<int32_t> given = array<int32_t>();
    std::vector<int32_t> values(given.begin(), given.end());
    bool fit = !values.empty() && values.size() <= MOST_VOXELS;
    for (const int32_t value : values) fit &= value >= least && value <= most;
    require(fit, "indices in range");
    return values;
  }

  Dims dims(int least = 1, int64_t most = MOST_VOXELS) {
    const std::vector<int32_t> sizes = indices(least, MOST_SIDE);
    require(sizes.size() == 3 && int64_t{sizes[0]} * sizes[1] * sizes[2] <= most, "a grid's dimensions");
    return {sizes[0], sizes[1], sizes[2]};
  }

  Affine affine() { return {array<double>(16)}; }

  // Every call starts with the thread count and the job's control.
  Workers workers() {
    const int threads = integer(1, 1024);
    return {*call_.Env().GetInstanceData<Team>(), threads, Control(array<int32_t>(2))};
  }

  static constexpr int64_t MOST_VOXELS = (int64_t{1} << 31) - (1 << 20), MOST_SIDE = 1 << 20;

 private:
  const Napi::CallbackInfo& call_;
  size_t next_ = 0;
};

}  // namespace earbar
