// What the ERP system is told of a closed lot. docs/erp.md describes it; within a version, fields are only added.
#pragma once

#include <string>

#include "db/lots/lot.hpp"

namespace station::erp {

/// It grows with each change to the lot.
int sequence_of(const db::Lot& lot);

/// Unique to the lot and its sequence number, and safe on any file system.
std::string message_file_name(const db::Lot& lot);

std::string message_json(const db::Lot& lot);

}  // namespace station::erp
