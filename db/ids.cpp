#include "db/ids.hpp"

#include <sodium.h>
#include <unistd.h>

#include <array>

#include "db/time.hpp"
#include "specs/support/error.hpp"

namespace db {
namespace {

using IdBytes = std::array<unsigned char, 16>;

std::string hex(const IdBytes& bytes) {
    std::array<char, 2 * sizeof(IdBytes) + 1> text{};
    return sodium_bin2hex(text.data(), text.size(), bytes.data(), bytes.size());
}

}  // namespace

void start_sodium() {
    static const bool started = sodium_init() >= 0;
    if (!started) {
        throw specs::Error(tr("libsodium could not start. Check that /dev/urandom can be read."));
    }
}

std::string new_id() {
    start_sodium();
    IdBytes bytes{};
    randombytes_buf(bytes.data(), bytes.size());
    const auto milliseconds = now().time_since_epoch().count();
    for (int i = 0; i < 6; ++i) {
        bytes[i] = static_cast<unsigned char>(milliseconds >> (8 * (5 - i)));
    }
    bytes[6] = 0x70 | (bytes[6] & 0x0f);  // the version
    bytes[8] = 0x80 | (bytes[8] & 0x3f);  // the variant
    std::string text = hex(bytes);
    for (const int at : {20, 16, 12, 8}) {
        text.insert(at, 1, '-');
    }
    return text;
}

std::int64_t random_number() {
    start_sodium();
    std::uint64_t bits = 0;
    randombytes_buf(&bits, sizeof bits);
    return static_cast<std::int64_t>(bits >> 1);
}

std::string content_id(std::string_view bytes) {
    start_sodium();
    IdBytes hash{};
    crypto_generichash(hash.data(), hash.size(), reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size(),
                       nullptr, 0);
    return hex(hash);
}

}  // namespace db
