SELECT load, figures, file, sha256, vintage FROM loads ORDER BY load DESC
