subroutine solve
  common /PARAMS/ n
end
