#pragma once

#include <memory>

namespace specs {

template <auto release>
struct CDeleter {
    template <typename T>
    void operator()(T* handle) const {
        release(handle);
    }
};

/// Owns an object of a C library: `CHandle<sqlite3, sqlite3_close>`.
template <typename T, auto release>
using CHandle = std::unique_ptr<T, CDeleter<release>>;

}  // namespace specs
