#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace db {

/// A UUID of version 7: unique across stations, and later ones sort after earlier ones.
std::string new_id();

/// From the system's generator; never negative.
std::int64_t random_number();

/// 32 hex digits that are the same for the same bytes at every station.
std::string content_id(std::string_view bytes);

/// Must come before any use of libsodium; later calls cost nothing.
void start_sodium();

}  // namespace db
