#include "station/erp/outbox_memory.hpp"

#include <nlohmann/json.hpp>
#include <optional>

#include "specs/support/error.hpp"
#include "specs/support/file.hpp"

namespace station::erp {
namespace {

std::optional<OutboxMemory> stored_memory(const std::filesystem::path& file) {
    std::error_code unknown;
    if (!std::filesystem::exists(file, unknown) && !unknown) {
        return std::nullopt;
    }
    const std::string bytes = specs::read_file(file, 256 * specs::mebibyte);
    try {
        const nlohmann::json json = nlohmann::json::parse(bytes);
        OutboxMemory memory{db::time_from_iso(json.at("since").get<std::string>())};
        json.at("sent").get_to(memory.sent);
        json.at("owed").get_to(memory.owed);
        json.at("mounts").get_to(memory.mounts);
        return memory;
    } catch (const std::exception&) {
        throw specs::Error(
            tr("{} is damaged. It lists what the ERP system was sent. Delete it, and send any lot that the ERP system "
               "lacks again.",
               file.string()));
    }
}

}  // namespace

OutboxMemory update_outbox_memory(db::Database& database, const std::function<void(OutboxMemory&)>& change) {
    const db::Transaction lock(database);
    const std::filesystem::path file = database.path().string() + "-erp";
    const std::optional<OutboxMemory> stored = stored_memory(file);
    OutboxMemory memory = stored.value_or(OutboxMemory{db::now()});
    change(memory);
    if (memory != stored) {
        const nlohmann::json json{{"since", db::iso_text(memory.since)},
                                  {"sent", memory.sent},
                                  {"owed", memory.owed},
                                  {"mounts", memory.mounts}};
        specs::write_file(file, json.dump(1, ' ', false, nlohmann::json::error_handler_t::replace) + "\n");
    }
    return memory;
}

}  // namespace station::erp
