-- Whether sectors are the sections of the CIIU, which the Colombian profile gives as letters.
SELECT EXISTS (SELECT 1 FROM loads WHERE instr(profile, 'co-supersociedades'))
