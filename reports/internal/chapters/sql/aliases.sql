-- The other spellings of each entity, folded.
SELECT d.entity, s.folded AS alias FROM directory d JOIN subjects s USING (subject) WHERE d.is_alias
