// The scene that Python sends, with objects in place of its indices.

function modelOf(scene) {
  const doors = scene.doors.map((door, number) => ({ ...door, number, visits: [], shades: [] }));
  const visits = scene.visits.map((visit, number) => ({
    ...visit,
    number,
    door: doors[visit.door] ?? null,
  }));
  for (const visit of [...visits].sort((one, other) => one.start - other.start)) {
    visit.follows = visits[visit.follows] ?? null;
    visit.door?.visits.push(visit);
  }
  for (const shade of scene.shades) doors[shade.door].shades.push(shade);
  const lengths = visits.map(({ start, end }) => end - start).sort((one, other) => one - other);
  const letters =
    visits.reduce((sum, visit) => sum + (visit.stay ?? visit.id).length, 0) / (visits.length || 1);
  return {
    ...scene,
    doors,
    visits,
    clock: new Clock(scene.clock),
    // Pixels for a unit of time at which most bars have room for a name.
    legibleScale: clamp(6 * letters + 6, 30, 80) / (lengths[lengths.length >> 3] ?? 1),
  };
}

function whereabouts(model, { door, start, end }) {
  if (!door) return `no ${model.nouns.door}`;
  return model.timed ? `${door.id}, ${model.clock.span(start, end)}` : door.id;
}
