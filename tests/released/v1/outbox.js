// Leaves unsent events on a phone, as version 1 of the app's database holds them.
(events) =>
  new Promise((resolve) => {
    const request = indexedDB.open("fairstop", 1);
    request.onupgradeneeded = ({ target: { result: database } }) => {
      const outbox = database.createObjectStore("outbox", {
        keyPath: "sequence",
        autoIncrement: true,
      });
      database.createObjectStore("cache");
      events.forEach((event) => outbox.add({ route: "paper", date: "2026-03-10", event }));
    };
    request.onsuccess = () => resolve(request.result.close());
  });
