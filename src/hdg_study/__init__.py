"""The study of the paper: cases → runs → tables → rates → claims → figures → appendix."""
