entry:
  call trap
